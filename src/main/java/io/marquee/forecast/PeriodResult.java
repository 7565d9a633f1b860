package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * How one scope's rankings did in a period.
 *
 * @param byEstimator with the ranking by views in hindsight, as {@link Scoreboard#BEST}
 * @param mostBytes the ranking by bytes in hindsight
 */
record PeriodResult(
    Traffic total, Map<String, Earnings> byEstimator, Earnings mostBytes, Merits merits) {
  /** Earnings are held as floats. */
  private static final double ROUNDING = 1e-6;

  /** What caches of {@code c} videos earned in some periods, given by their start, oldest first. */
  static Scoreboard board(
      Map<Long, PeriodResult> results, int c, List<Scoreboard.EdgeReport> edge) {
    List<Scoreboard.Period> periods = new ArrayList<>();
    results.forEach(
        (start, result) -> {
          if (!result.total.equals(Traffic.NONE)) {
            periods.add(new Scoreboard.Period(start, result.total, result.earnedByTop(c)));
          }
        });
    return new Scoreboard(periods, edge);
  }

  /** Where the ranking in hindsight ends, if it ends before the period's views do. */
  OptionalInt cutAt() {
    Earnings best = Objects.requireNonNull(byEstimator.get(Scoreboard.BEST));
    return best.ofTop(Integer.MAX_VALUE).views() < total.views() * (1 - ROUNDING)
        ? OptionalInt.of(best.byRank(0).size())
        : OptionalInt.empty();
  }

  private Map<String, Traffic> earnedByTop(int c) {
    Map<String, Traffic> earned = new LinkedHashMap<>();
    byEstimator.forEach((name, earnings) -> earned.put(name, earnings.ofTop(c)));
    earned.computeIfPresent(
        Scoreboard.BEST, (name, best) -> new Traffic(best.views(), mostBytes.ofTop(c).bytes()));
    return earned;
  }

  void write(Output out, boolean withMerits) {
    out.putDouble(total.views());
    out.putDouble(total.bytes());
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, earnings) -> {
          out.putText(name);
          earnings.write(out);
        });
    mostBytes.write(out);
    if (withMerits) {
      merits.write(out);
    }
  }

  static PeriodResult read(Input in, boolean withMerits) {
    Traffic total = new Traffic(in.getDouble(), in.getDouble());
    Map<String, Earnings> byEstimator = new LinkedHashMap<>();
    for (int left = in.getSize(); left > 0; left--) {
      byEstimator.put(in.getText(), Earnings.read(in));
    }
    return new PeriodResult(
        total, byEstimator, Earnings.read(in), withMerits ? Merits.read(in) : Merits.none());
  }
}
