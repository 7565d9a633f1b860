package io.marquee.simulate.replication;

import io.marquee.job.Progress;
import io.marquee.place.replication.Action;
import io.marquee.place.replication.Example;
import io.marquee.simulate.replication.demand.RequestSchedule;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.simulate.replication.swarm.ArenScheme;
import io.marquee.simulate.replication.swarm.ArenScheme.Thresholds;
import io.marquee.simulate.replication.swarm.SchedulerKind;
import io.marquee.simulate.replication.swarm.SwarmRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;

/** Samples of what AREN decides in a workload, to train Hermes or to judge it. */
final class ArenDecisions {
  private static final int UNPOPULAR_FOR_TRAINING = 1_000;
  private static final int EACH_ACTION_FOR_TRAINING = 500;
  private static final int FOR_JUDGING = 20_000;

  private ArenDecisions() {}

  /** As many of each action as of the others: the rare increase is the one that matters most. */
  static List<Example> forTraining(
      NetworkSetup setup, RequestSchedule requests, Thresholds thresholds, Progress progress) {
    UniformRandomProvider random = SwarmRun.stream(requests.seed(), 3);
    Reservoir<Example> unpopular = new Reservoir<>(UNPOPULAR_FOR_TRAINING, random);
    List<Reservoir<Example>> byAction = new ArrayList<>();
    for (int i = 0; i < Action.values().length; i++) {
      byAction.add(new Reservoir<>(EACH_ACTION_FOR_TRAINING, random));
    }
    Consumer<Example> learner =
        each -> (each.popular() ? byAction.get(each.action().ordinal()) : unpopular).offer(each);
    watch(setup, requests, thresholds, learner, progress);
    List<Example> examples = new ArrayList<>(unpopular.sample());
    byAction.forEach(reservoir -> examples.addAll(reservoir.sample()));
    return examples;
  }

  /** Decisions in the proportions in which they occur. */
  static List<Example> forJudging(
      NetworkSetup setup, RequestSchedule requests, Thresholds thresholds, Progress progress) {
    Reservoir<Example> all = new Reservoir<>(FOR_JUDGING, SwarmRun.stream(requests.seed(), 3));
    watch(setup, requests, thresholds, all::offer, progress);
    return all.sample();
  }

  private static void watch(
      NetworkSetup setup,
      RequestSchedule requests,
      Thresholds thresholds,
      Consumer<Example> learner,
      Progress progress) {
    SwarmRun.Design design =
        new SwarmRun.Design(
            "AREN for its decisions",
            SchedulerKind.RESERVING,
            swarm -> new ArenScheme(swarm, thresholds, learner));
    SwarmRun.play(setup, requests, design, progress);
  }
}
