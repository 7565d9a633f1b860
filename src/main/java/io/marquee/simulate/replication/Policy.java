package io.marquee.simulate.replication;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.job.Progress;
import io.marquee.place.replication.ForecastRule;
import io.marquee.place.replication.Hermes;
import io.marquee.place.replication.Kernel;
import io.marquee.simulate.replication.ArenScheme.Thresholds;
import java.time.Duration;
import java.util.List;

/** A scheme as the user asked for it, with its options checked. */
interface Policy {
  List<String> NAMES = List.of("caching", "aren", "hermes", "rule");

  /** Readies the scheme, which for Hermes means training it. */
  Run.Design design(Trainer trainer, Progress progress);

  static Policy parse(String text) {
    Spec spec = new Spec(text);
    Policy policy =
        switch (spec.name()) {
          case "caching" -> caching(spec);
          case "aren" -> aren(spec);
          case "hermes" -> Learned.read(spec);
          case "rule" -> rule(spec);
          default -> throw BadInputException.unknown("replication policy", spec.name(), NAMES);
        };
    spec.rejectUnread();
    return policy;
  }

  private static Policy caching(Spec spec) {
    Scheduling scheduling = Scheduling.read(spec, Scheduling.RANDOM, Scheduling.DEADLINE);
    return (trainer, progress) -> new Run.Design(spec.text(), scheduling, CachingScheme::new);
  }

  private static Policy aren(Spec spec) {
    Thresholds thresholds = Thresholds.read(spec);
    return (trainer, progress) ->
        new Run.Design(
            spec.text(), Scheduling.RESERVING, swarm -> new ArenScheme(swarm, thresholds, null));
  }

  private static Policy rule(Spec spec) {
    Duration period = spec.duration("period", RuleScheme.DEFAULT_PERIOD);
    double utilisation = spec.decimal("utilisation", ForecastRule.DEFAULT_UTILISATION, 0.01, 1);
    Scheduling scheduling = Scheduling.read(spec, Scheduling.DEADLINE, Scheduling.RANDOM);
    return (trainer, progress) ->
        new Run.Design(
            spec.text(), scheduling, swarm -> new RuleScheme(swarm, period, utilisation));
  }

  /** Hermes, which learns from an AREN with the {@code teacher}'s thresholds. */
  record Learned(String name, int step, Kernel kernel, Thresholds teacher, Scheduling scheduling)
      implements Policy {

    static Learned read(Spec spec) {
      return new Learned(
          spec.text(),
          (int) spec.whole("d", Hermes.DEFAULT_STEP, 1, Hermes.MAX_STEP),
          Kernel.named(spec.choice("kernel", Kernel.labels())),
          Thresholds.read(spec),
          Scheduling.read(spec, Scheduling.DEADLINE, Scheduling.RANDOM));
    }

    Learned withStep(int newStep) {
      return new Learned("Hermes with d = " + newStep, newStep, kernel, teacher, scheduling);
    }

    @Override
    public Run.Design design(Trainer trainer, Progress progress) {
      Hermes hermes = trainer.train(teacher, kernel, progress);
      return new Run.Design(name, scheduling, swarm -> new HermesScheme(swarm, hermes, step));
    }
  }
}
