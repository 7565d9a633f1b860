package io.marquee.simulate.replication;

import io.marquee.input.Spec;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;

/** The kinds of {@link Scheduler}. */
enum Scheduling {
  RANDOM,
  DEADLINE,
  RESERVING;

  /** The policy's {@code scheduler} option, which shows what is owed to scheduling alone. */
  static Scheduling read(Spec policy, Scheduling usual, Scheduling other) {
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
