package io.marquee.simulate.replication;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
import io.marquee.place.replication.Example;
import io.marquee.place.replication.Hermes;
import io.marquee.place.replication.Kernel;
import io.marquee.simulate.replication.ReplicationStudyResult.Learning;
import io.marquee.simulate.replication.ReplicationStudyResult.Step;
import io.marquee.simulate.replication.demand.DemandSetup;
import io.marquee.simulate.replication.demand.RequestGenerator;
import io.marquee.simulate.replication.demand.RequestSchedule;
import io.marquee.simulate.replication.demand.TopVideos;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.simulate.replication.swarm.ArenScheme;
import io.marquee.simulate.replication.swarm.SchemeResult;
import io.marquee.simulate.replication.swarm.SwarmRun;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code replication} workload: every scheme on the same requests, and Hermes examined. */
public final class ReplicationStudy implements Work {
  private static final Set<Setting> SETTINGS =
      EnumSet.of(Setting.TITLE, Setting.DESCRIPTION, Setting.WORKLOAD, Setting.SEED);
  private static final int PAPER_SWEEP = 13;
  private static final long TRAINING_SEED_OFFSET = 1_000_000;
  private static final int HEAP_PER_VIEW = 300;
  private static final int HEAP_PER_VIDEO_OR_DEVICE = 1_000;
  private static final int HEAP_PER_INITIAL_COPY = 50;

  private final Scenario scenario;
  private final NetworkSetup network;
  private final DemandSetup demand;
  private final List<SchemeSpec> policies;
  private final SchemeSpec.@Nullable HermesSpec examined;
  private final int sweepTo;
  private final long trainingSeed;

  /**
   * Checks a run in full.
   *
   * @throws BadInputException if it is at fault, or would not fit in memory
   */
  public ReplicationStudy(Scenario scenario, MemoryBudget memory) {
    rejectReplaySettings(scenario);
    this.scenario = scenario;
    boolean byDefault = scenario.policies().isEmpty();
    policies =
        (byDefault ? SchemeSpec.NAMES : scenario.policies())
            .stream().map(SchemeSpec::parse).toList();
    examined =
        policies.stream()
            .filter(SchemeSpec.HermesSpec.class::isInstance)
            .map(SchemeSpec.HermesSpec.class::cast)
            .findFirst()
            .orElse(null);
    Spec spec = new Spec(scenario.get(Setting.WORKLOAD, "replication"));
    network = NetworkSetup.read(spec);
    demand = DemandSetup.read(spec);
    sweepTo = (int) spec.whole("sweep", byDefault ? PAPER_SWEEP : 0, 0, Hermes.MAX_STEP);
    trainingSeed =
        spec.whole(
            "training-seed",
            scenario.seed() + TRAINING_SEED_OFFSET,
            Long.MIN_VALUE,
            Long.MAX_VALUE);
    spec.rejectUnread();
    if (trainingSeed == scenario.seed()) {
      throw new BadInputException(
          "training-seed must differ from seed, or Hermes is judged on what it learned from");
    }
    if (sweepTo > 0 && examined == null) {
      throw new BadInputException("sweep varies Hermes's d, so it needs the policy hermes");
    }
    memory.require(heapNeeded(), "the replication workload");
  }

  @Override
  public Outcome run(Progress progress) {
    ReplicationStudyResult result = new Execution(progress).play();
    String title = scenario.get(Setting.TITLE, "Replication");
    return new Outcome(
        result, ReplicationStudyReport.of(title, scenario.get(Setting.DESCRIPTION), result));
  }

  /** What Hermes learns from in this run, as AREN with its default thresholds decides it. */
  public List<Example> trainingExamples() {
    return new HermesTrainer(network, demand, trainingSeed)
        .examples(ArenScheme.Thresholds.DEFAULT, Progress.NONE);
  }

  private static void rejectReplaySettings(Scenario scenario) {
    List<String> unused = scenario.fieldsBeyond(SETTINGS);
    if (!unused.isEmpty()) {
      throw new BadInputException(
          "the replication workload takes no %s; set it up with options, as in %s"
              .formatted(String.join(" or ", unused), "replication:duration=1h,replica-gb=4"));
    }
  }

  private double heapNeeded() {
    double videos = demand.expectedCreations();
    return demand.expectedViews() * HEAP_PER_VIEW
        + (videos + network.consumers() + network.operators()) * HEAP_PER_VIDEO_OR_DEVICE
        + videos * network.initialCopies() * HEAP_PER_INITIAL_COPY;
  }

  /** The state of the work while it runs, which a queued or finished job should not hold. */
  private final class Execution {
    private final Progress progress;
    private final RequestSchedule requests =
        RequestGenerator.generate(demand, network, scenario.seed());
    private final TopVideos topVideos = TopVideos.of(requests);
    private final HermesTrainer trainer = new HermesTrainer(network, demand, trainingSeed);
    private final int stages = policies.size() + sweepTo + (examined == null ? 0 : 1);
    private int stagesBegun;

    Execution(Progress progress) {
      this.progress = progress;
    }

    ReplicationStudyResult play() {
      List<SchemeResult> results = policies.stream().map(this::play).toList();
      return new ReplicationStudyResult(
          results,
          new ReplicationStudyResult.Workload(
              requests.seed(),
              requests.duration(),
              requests.uploads().size(),
              requests.viewCount(),
              network.bitrate()),
          examined == null ? null : examine(examined, results.get(policies.indexOf(examined))));
    }

    private SchemeResult play(SchemeSpec policy) {
      Progress stage = nextStage();
      SwarmRun.Design design = policy.design(trainer, stage.part(0, 0.2));
      SwarmRun run = SwarmRun.play(network, requests, design, stage.part(0.2, 1));
      return SchemeResult.of(design.name(), run, network, topVideos);
    }

    private Learning examine(SchemeSpec.HermesSpec hermes, SchemeResult atItsOwnStep) {
      Progress stage = nextStage();
      List<Example> decisions =
          ArenDecisions.forJudging(network, requests, hermes.teacher(), stage);
      List<ClassifierAccuracy> kernels = new ArrayList<>();
      for (Kernel kernel : Kernel.values()) {
        stage.update("judging the " + kernel.label() + " kernel", 1);
        kernels.add(
            ClassifierAccuracy.of(
                kernel, trainer.train(hermes.teacher(), kernel, stage), decisions));
      }
      List<Step> sweep = new ArrayList<>();
      for (int d = 1; d <= sweepTo; d++) {
        SchemeResult result = d == hermes.step() ? atItsOwnStep : play(hermes.withStep(d));
        sweep.add(
            new Step(d, result.violations(), result.peakReplicaBytes(), result.pushedBytes()));
      }
      double popular = (double) decisions.stream().filter(Example::popular).count();
      return new Learning(trainingSeed, popular / Math.max(1, decisions.size()), kernels, sweep);
    }

    private Progress nextStage() {
      stagesBegun++;
      return progress.part((stagesBegun - 1.0) / stages, (double) stagesBegun / stages);
    }
  }
}
