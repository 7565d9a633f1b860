package io.marquee.job;

import java.util.concurrent.CancellationException;

/** Where long work says how far it is, and learns that it should stop. Thread-safe. */
@FunctionalInterface
public interface Progress {
  /** For work that nobody watches. */
  Progress NONE = (step, fraction) -> {};

  /**
   * Call this several times a second: it is also the only place where work is cancelled.
   *
   * @param step a few words, such as "replaying"
   * @param fraction the share of the whole work that is done, from 0 to 1
   * @throws CancellationException if the work should stop
   */
  void update(String step, double fraction);

  /** A view whose 0 to 1 is this one's {@code from} to {@code to}. */
  default Progress part(double from, double to) {
    return (step, fraction) -> update(step, from + fraction * (to - from));
  }
}
