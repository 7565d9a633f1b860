package io.marquee.forecast.auto;

import io.marquee.estimate.Decay;
import io.marquee.estimate.Layout;
import io.marquee.estimate.Moment;
import io.marquee.estimate.Order;
import io.marquee.estimate.Row;
import io.marquee.estimate.Tracker;

/**
 * A row's requests at several time scales. The half-lives run from an eighth of a period to 512
 * periods, each four times the last, and a final scale never forgets. As in LRFU, the counts are
 * held as of the row's last request.
 */
final class History implements Tracker {
  static final int SCALES = 8;
  private static final int DECAYING = SCALES - 1;
  private static final double SLOWEST_HALF_LIFE_PERIODS = 512;

  private final long period;
  private final double slowestRate;
  private final int firstColumn;

  History(Layout layout, long period) {
    this.period = period;
    this.slowestRate = Math.log(2) / (SLOWEST_HALF_LIFE_PERIODS * (double) period);
    this.firstColumn = layout.reserveWords(DECAYING);
  }

  @Override
  public void observe(Row row, long time, long count) {
    long gap = time - row.lastTime();
    if (gap == 0) {
      // Usual for totals, since logs give whole seconds.
      for (int column = firstColumn; column < firstColumn + DECAYING; column++) {
        row.setDouble(column, row.getDouble(column) + (double) count);
      }
      return;
    }
    double decay = slowestDecay(Math.abs(gap));
    for (int column = firstColumn + DECAYING - 1; column >= firstColumn; column--) {
      double held = row.getDouble(column);
      row.setDouble(column, gap >= 0 ? held * decay + (double) count : held + count * decay);
      decay = nextFaster(decay);
    }
  }

  @Override
  public long setting() {
    return period;
  }

  /** Each new half-life lies between two old ones, and so does its count. */
  @Override
  public void convert(Row row, long oldPeriod) {
    double[] old = new double[SCALES];
    read(row, row.lastTime(), old);
    double shift = Math.log((double) period / (double) oldPeriod) / Math.log(4);
    for (int scale = 0; scale < DECAYING; scale++) {
      double place = Math.max(0, Math.min(DECAYING, scale + shift));
      int below = Math.min(DECAYING - 1, (int) place);
      double count = old[below] * Math.pow(old[below + 1] / old[below], place - below);
      row.setDouble(firstColumn + scale, count);
    }
  }

  /** Writes the count at each scale as of {@code time}, fastest first. */
  void read(Row row, long time, double[] counts) {
    double decay = slowestDecay(time - row.lastTime());
    counts[DECAYING] = (double) row.requests();
    for (int scale = DECAYING - 1; scale >= 0; scale--) {
      counts[scale] = row.getDouble(firstColumn + scale) * decay;
      decay = nextFaster(decay);
    }
  }

  /** Ranks by the count at one decaying scale. */
  Order orderAt(int scale) {
    double rate = slowestRate * Math.pow(4, DECAYING - 1 - scale);
    return new Order() {
      @Override
      public double key(Row row, Moment moment) {
        return Math.log(row.getDouble(firstColumn + scale)) + rate * (double) row.lastTime();
      }
    };
  }

  private double slowestDecay(long span) {
    return Decay.after(slowestRate * (double) span);
  }

  /** A quarter of the half-life is the fourth power of the decay: one exponential serves all. */
  private static double nextFaster(double decay) {
    double squared = decay * decay;
    return squared * squared;
  }
}
