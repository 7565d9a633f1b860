package io.marquee.service;

import io.marquee.forecast.Scoreboard;
import io.marquee.forecast.Traffic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The share of some traffic that a cache served. A ratio is null where there was nothing to divide
 * by.
 */
public record HitRatios(Traffic hits, Traffic total) {
  /** Over the periods together, by estimator and for {@link Scoreboard#BEST}. */
  public static Map<String, HitRatios> ofEstimators(List<Scoreboard.Period> periods) {
    Traffic total = totalOf(periods);
    Map<String, Traffic> sums = new LinkedHashMap<>();
    for (Scoreboard.Period period : periods) {
      period.earned().forEach((name, earned) -> sums.merge(name, earned, Traffic::plus));
    }
    Map<String, HitRatios> ratios = new LinkedHashMap<>();
    sums.forEach((name, earned) -> ratios.put(name, new HitRatios(earned, total)));
    return ratios;
  }

  /** What real caches reported, or null if none did. */
  public static @Nullable HitRatios ofEdge(List<Scoreboard.EdgeReport> reports) {
    return reports.isEmpty()
        ? null
        : new HitRatios(
            reports.stream().map(Scoreboard.EdgeReport::hits).reduce(Traffic.NONE, Traffic::plus),
            reports.stream().map(Scoreboard.EdgeReport::total).reduce(Traffic.NONE, Traffic::plus));
  }

  public static Traffic totalOf(List<Scoreboard.Period> periods) {
    return periods.stream().map(Scoreboard.Period::total).reduce(Traffic.NONE, Traffic::plus);
  }

  public @Nullable Double byViews() {
    return ratio(hits.views(), total.views());
  }

  public @Nullable Double byBytes() {
    return ratio(hits.bytes(), total.bytes());
  }

  /** To six places, which is as far as the scoreboard keeps its sums. */
  private static @Nullable Double ratio(double part, double whole) {
    return whole == 0 ? null : Math.rint(part / whole * 1e6) / 1e6;
  }
}
