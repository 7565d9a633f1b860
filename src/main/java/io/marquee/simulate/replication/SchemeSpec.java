package io.marquee.simulate.replication;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.job.Progress;
import io.marquee.place.replication.ForecastRule;
import io.marquee.place.replication.Hermes;
import io.marquee.place.replication.Kernel;
import io.marquee.simulate.replication.swarm.ArenScheme;
import io.marquee.simulate.replication.swarm.ArenScheme.Thresholds;
import io.marquee.simulate.replication.swarm.CachingScheme;
import io.marquee.simulate.replication.swarm.HermesScheme;
import io.marquee.simulate.replication.swarm.RuleScheme;
import io.marquee.simulate.replication.swarm.SchedulerKind;
import io.marquee.simulate.replication.swarm.SwarmRun;
import java.time.Duration;
import java.util.List;

/** A scheme as the user asked for it, with its options checked. */
interface SchemeSpec {
  List<String> NAMES = List.of("caching", "aren", "hermes", "rule");

  /** Readies the scheme, which for Hermes means training it. */
  SwarmRun.Design design(HermesTrainer trainer, Progress progress);

  static SchemeSpec parse(String text) {
    Spec spec = new Spec(text);
    SchemeSpec policy =
        switch (spec.name()) {
          case "caching" -> caching(spec);
          case "aren" -> aren(spec);
          case "hermes" -> HermesSpec.read(spec);
          case "rule" -> rule(spec);
          default -> throw BadInputException.unknown("replication policy", spec.name(), NAMES);
        };
    spec.rejectUnread();
    return policy;
  }

  private static SchemeSpec caching(Spec spec) {
    SchedulerKind scheduling =
        SchedulerKind.read(spec, SchedulerKind.RANDOM, SchedulerKind.DEADLINE);
    return (trainer, progress) -> new SwarmRun.Design(spec.text(), scheduling, CachingScheme::new);
  }

  private static SchemeSpec aren(Spec spec) {
    Thresholds thresholds = Thresholds.read(spec);
    return (trainer, progress) ->
        new SwarmRun.Design(
            spec.text(), SchedulerKind.RESERVING, swarm -> new ArenScheme(swarm, thresholds, null));
  }

  private static SchemeSpec rule(Spec spec) {
    Duration period = spec.duration("period", RuleScheme.DEFAULT_PERIOD);
    double utilisation = spec.decimal("utilisation", ForecastRule.DEFAULT_UTILISATION, 0.01, 1);
    SchedulerKind scheduling =
        SchedulerKind.read(spec, SchedulerKind.DEADLINE, SchedulerKind.RANDOM);
    return (trainer, progress) ->
        new SwarmRun.Design(
            spec.text(), scheduling, swarm -> new RuleScheme(swarm, period, utilisation));
  }

  /** Hermes, which learns from an AREN with the {@code teacher}'s thresholds. */
  record HermesSpec(
      String name, int step, Kernel kernel, Thresholds teacher, SchedulerKind scheduling)
      implements SchemeSpec {

    static HermesSpec read(Spec spec) {
      return new HermesSpec(
          spec.text(),
          (int) spec.whole("d", Hermes.DEFAULT_STEP, 1, Hermes.MAX_STEP),
          Kernel.named(spec.choice("kernel", Kernel.labels())),
          Thresholds.read(spec),
          SchedulerKind.read(spec, SchedulerKind.DEADLINE, SchedulerKind.RANDOM));
    }

    HermesSpec withStep(int newStep) {
      return new HermesSpec("Hermes with d = " + newStep, newStep, kernel, teacher, scheduling);
    }

    @Override
    public SwarmRun.Design design(HermesTrainer trainer, Progress progress) {
      Hermes hermes = trainer.train(teacher, kernel, progress);
      return new SwarmRun.Design(name, scheduling, swarm -> new HermesScheme(swarm, hermes, step));
    }
  }
}
