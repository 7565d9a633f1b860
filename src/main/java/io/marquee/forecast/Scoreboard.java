package io.marquee.forecast;

import io.marquee.forecast.scoreboard.PeriodResult;
import java.util.List;
import java.util.Map;

/**
 * What caches of one size would have served at a node, or for the fleet, in recent periods.
 *
 * @param periods those that have closed, oldest first
 * @param edge what the edges themselves reported, oldest first, the open periods included
 */
public record Scoreboard(List<Period> periods, List<EdgeReport> edge) {
  /** The name under which a cache that knew the period's requests in advance is scored. */
  public static final String BEST = PeriodResult.BEST;

  /**
   * One period.
   *
   * @param earned by estimator, and {@link #BEST}: the traffic for the top C as it stood at the
   *     start
   */
  public record Period(long start, Traffic total, Map<String, Traffic> earned) {}

  /** The log lines of one period that had a cache status, and the hits among them. */
  public record EdgeReport(long start, Traffic total, Traffic hits) {}
}
