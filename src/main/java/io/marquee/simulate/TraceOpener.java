package io.marquee.simulate;

import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.trace.TrafficSource;
import org.jspecify.annotations.Nullable;

/**
 * Finds the real traffic that a run refers to. Each entry point has its own rule: the command line
 * opens paths, and the service only what was uploaded.
 */
@FunctionalInterface
public interface TraceOpener {
  /** The run's traffic, not yet read; null if it names none. */
  @Nullable TrafficSource open(Scenario run);
}
