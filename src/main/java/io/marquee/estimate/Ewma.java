package io.marquee.estimate;

import io.marquee.event.Micros;

/**
 * A moving average T of the gaps between requests (Wang et al., Eq. 3), started at the first gap.
 *
 * <p>In the paper T changes only on a request, so a video that had one burst leads for ever. With
 * aging, a silence longer than T counts as the next gap would.
 */
public final class Ewma implements Estimator, Tracker {
  private final double weight;
  private final boolean aging;
  private final int gapColumn;

  /** The newest gap has {@code weight}, the paper's p. */
  public Ewma(Layout layout, double weight, boolean aging) {
    this.weight = weight;
    this.aging = aging;
    this.gapColumn = layout.reserveWords(1);
  }

  @Override
  public void observe(Row row, long time, long count) {
    if (row.requests() == 0) {
      return; // The column starts at zero, which is right if count is above one.
    }
    double gap = (double) (time - row.lastTime());
    double mean = row.getDouble(gapColumn);
    if (row.requests() == 1) {
      mean = afterZeroGaps(Math.abs(gap), count - 1);
    } else if (gap >= 0) {
      mean = afterZeroGaps((1 - weight) * mean + weight * gap, count - 1);
    } else if (mean > 0) {
      // A late request is a gap of zero, with the weight left to a gap that far back. At full
      // weight, a backlog delivered late would pass for a burst.
      mean *= Math.pow(1 - weight * Math.pow(1 - weight, -gap / mean), (double) count);
    }
    row.setDouble(gapColumn, mean);
  }

  private double afterZeroGaps(double mean, long gaps) {
    return gaps == 0 ? mean : mean * Math.pow(1 - weight, (double) gaps);
  }

  @Override
  public double key(Row row, Moment moment) {
    if (row.requests() < 2) {
      return Double.NEGATIVE_INFINITY;
    }
    double mean = row.getDouble(gapColumn);
    double silence = aging ? (double) (moment.now() - row.lastTime()) : 0;
    return -(mean + weight * Math.max(0, silence - mean));
  }

  /** Even without aging, a request after a long gap lowers the key. */
  @Override
  public boolean drifts() {
    return true;
  }

  @Override
  public double score(double key, Moment moment) {
    return Double.isInfinite(key) ? Double.NaN : Micros.toSeconds(-key);
  }

  @Override
  public Scale scale() {
    return Scale.SECONDS;
  }
}
