package io.marquee.simulate.replication.swarm;

import io.marquee.input.Spec;
import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;

/** The kinds of {@link Scheduler}. */
public enum SchedulerKind {
  RANDOM,
  DEADLINE,
  RESERVING;

  /** The policy's {@code scheduler} option, which shows what is owed to scheduling alone. */
  public static SchedulerKind read(Spec policy, SchedulerKind usual, SchedulerKind other) {
    return policy.choice("scheduler", usual.label(), other.label()).equals(usual.label())
        ? usual
        : other;
  }

  Scheduler scheduler(NetworkSetup setup, UniformRandomProvider random) {
    return switch (this) {
      case RANDOM -> new RandomScheduler(setup, random);
      case DEADLINE -> new DeadlineScheduler(setup);
      case RESERVING -> new ReservingScheduler(setup);
    };
  }

  private String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
