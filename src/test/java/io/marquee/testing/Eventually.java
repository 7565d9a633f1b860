package io.marquee.testing;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits for another process, long enough for the busiest machine. */
public final class Eventually {
  private Eventually() {}

  public static void until(Callable<Boolean> condition) {
    patiently().until(condition);
  }

  public static void passes(ThrowingRunnable assertions) {
    patiently().untilAsserted(assertions);
  }

  private static ConditionFactory patiently() {
    return Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(200))
        .pollInSameThread();
  }
}
