package io.marquee.forecast.auto;

import io.marquee.estimate.Layout;
import io.marquee.estimate.PeriodCounts;
import io.marquee.estimate.Row;
import io.marquee.event.Micros;
import java.util.function.LongToDoubleFunction;

/**
 * Forecasts all the requests of a scope: those of the same hours on earlier days, scaled by how the
 * last hour compares with its own earlier days. On the first day of an {@link ActiveSpan}, the last
 * hour's rate goes on.
 */
final class Volume {
  private static final long SLOT = 30 * Micros.MINUTE;
  private static final int DAYS = 7;
  private static final double KEPT_EACH_DAY = 0.6;

  /** The last hour says half as much about a window this long as about a short one. */
  private static final double LEVEL_MEMORY = 6.0 * Micros.HOUR;

  /** The requests that an hour needs before it says as much as the earlier days do. */
  private static final double LEVEL_DOUBT = 10;

  /** The share of its mean rate that a scope is given when all else forecasts silence. */
  private static final double FLOOR = 0.02;

  private final PeriodCounts slots;
  private final ActiveSpan active;
  private final long period;

  Volume(Layout totals, long period) {
    int length = (int) ((DAYS + 2) * Micros.DAY / SLOT);
    this.slots = totals.track("half-hours", new PeriodCounts(totals, SLOT, length));
    this.active = totals.track("spell", new ActiveSpan(totals, period));
    this.period = period;
  }

  /** Always above zero, so that shares can be told apart. */
  double expected(Row total, long clock, long at, long horizon) {
    // The slot of the newest event is complete once the time asked about has passed it.
    long known = Math.min(at / SLOT, clock / SLOT + 1) * SLOT;
    double expected =
        at - active.start(total) < Micros.DAY
            ? firstDayRate(total, clock, known) * (double) horizon
            : usual(total, clock, at, horizon) * level(total, clock, known, horizon);
    if (expected > 0) {
      return expected;
    }
    double lifetime = (double) (at - active.start(total) + period);
    return FLOOR * Math.max(1, active.requests(total)) * (double) horizon / lifetime;
  }

  private double firstDayRate(Row total, long clock, long known) {
    long span = clock - active.start(total);
    if (span == 0) {
      return active.requests(total) / (double) period;
    }
    if (known - active.start(total) < 2 * SLOT) {
      return active.requests(total) / Math.max((double) span, (double) period / 10);
    }
    double recent = lastHour(start -> between(total, start, start + SLOT), known) / SLOT;
    return (1 - FLOOR) * recent + FLOOR * active.requests(total) / (double) span;
  }

  private double level(Row total, long clock, long known, long horizon) {
    if (known - 2 * SLOT - Micros.DAY < active.start(total)) {
      return 1;
    }
    double actual = lastHour(start -> between(total, start, start + SLOT), known);
    double usual = lastHour(start -> usual(total, clock, start, SLOT), known);
    double ratio = (actual + LEVEL_DOUBT) / (usual + LEVEL_DOUBT);
    return 1 + (ratio - 1) / (1 + (double) horizon / LEVEL_MEMORY);
  }

  /** A slot's worth of the last two, with the later counting most. */
  private static double lastHour(LongToDoubleFunction inSlotFrom, long end) {
    return 0.75 * inSlotFrom.applyAsDouble(end - SLOT)
        + 0.25 * inSlotFrom.applyAsDouble(end - 2 * SLOT);
  }

  /** The mean requests in the same window of earlier days. */
  private double usual(Row total, long clock, long start, long length) {
    long window = Math.min(length, Micros.DAY);
    long daysBack = Math.max(1, Math.floorDiv(start - clock + Micros.DAY - 1, Micros.DAY));
    double sum = 0;
    double weights = 0;
    double weight = 1;
    for (int day = 0; day < DAYS; day++, weight *= KEPT_EACH_DAY) {
      long from = start - (daysBack + day) * Micros.DAY;
      if (day > 0 && from < active.start(total) / SLOT * SLOT) {
        break;
      }
      sum += weight * between(total, from, from + window);
      weights += weight;
    }
    return sum / weights * (double) length / (double) window;
  }

  private double between(Row total, long from, long to) {
    double sum = 0;
    for (long slot = Math.max(0, from) / SLOT; slot * SLOT < to; slot++) {
      long overlap = Math.min(to, (slot + 1) * SLOT) - Math.max(from, slot * SLOT);
      sum += (double) slots.requestsIn(total, slot) * (double) overlap / SLOT;
    }
    return sum;
  }
}
