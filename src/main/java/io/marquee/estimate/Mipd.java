package io.marquee.estimate;

import io.marquee.event.Micros;

/**
 * The inverted pyramid distance of Wang et al.: the sum of the ages of the last k requests. Every
 * age grows alike, so the order depends only on the sum of the k times.
 */
public final class Mipd implements Estimator, Tracker {
  public static final int MAX_K = 1_000_000;
  private static final long FLOOR_DEPTH = 30 * Micros.DAY;

  /** What stands in for a request that a video has not had. */
  public enum Padding {
    /** One made at the floor, which older requests are also raised to. */
    FLOOR,
    /** Its oldest request, as in Algorithm 1: one request a second ago then outranks a hit. */
    OLDEST
  }

  private final int k;
  private final Padding padding;
  private final int timesSlot;

  public Mipd(Layout layout, int k, Padding padding) {
    this.k = k;
    this.padding = padding;
    this.timesSlot = layout.reserveArray();
  }

  @Override
  public void observe(Row row, long time, long count) {
    long[] times = row.getArray(timesSlot);
    long[] updated = times;
    if (updated == null) {
      // The header's first and last times say everything about two requests, or any made together.
      boolean together = time == row.firstTime() && time == row.lastTime();
      if (row.requests() == 0 || row.requests() + count == 2 || together) {
        return;
      }
      updated = LastTimes.add(LastTimes.empty(), k, row.firstTime(), 1);
      updated = LastTimes.add(updated, k, row.lastTime(), row.requests() - 1);
    }
    updated = LastTimes.add(updated, k, time, count);
    if (updated != times) {
      row.setArray(timesSlot, updated);
    }
  }

  @Override
  public long setting() {
    return k;
  }

  /** A smaller k loses nothing. Under a larger one, the times that were not kept are padded. */
  @Override
  public void convert(Row row, long oldK) {
    long[] times = row.getArray(timesSlot);
    if (times != null) {
      LastTimes.keepLatest(times, k);
    }
  }

  /** The sum of the k times, each measured from the origin. */
  @Override
  public double key(Row row, Moment moment) {
    long origin = origin(moment);
    long[] times = row.getArray(timesSlot);
    long held = times == null ? Math.min(k, row.requests()) : LastTimes.count(times);
    long oldest =
        times != null ? LastTimes.oldest(times) : held == 1 ? row.lastTime() : row.firstTime();
    double oldestTerm = (double) Math.max(0, oldest - origin);
    double sum =
        times == null
            ? (double) Math.max(0, row.lastTime() - origin) + (held - 1) * oldestTerm
            : LastTimes.sumAbove(times, origin);
    return padding == Padding.OLDEST ? sum + (k - held) * oldestTerm : sum;
  }

  @Override
  public long epoch(Moment moment) {
    return origin(moment);
  }

  /** A late request can become the oldest, and pull all the padding back with it. */
  @Override
  public boolean drifts() {
    return padding == Padding.OLDEST;
  }

  @Override
  public double score(double key, Moment moment) {
    return Micros.toSeconds((double) k * (double) (moment.now() - origin(moment)) - key);
  }

  @Override
  public Scale scale() {
    return Scale.SECONDS;
  }

  private long origin(Moment moment) {
    if (padding == Padding.OLDEST) {
      return moment.earliest();
    }
    long midnight = moment.now() - moment.now() % Micros.DAY;
    return Math.max(moment.earliest(), midnight - FLOOR_DEPTH);
  }
}
