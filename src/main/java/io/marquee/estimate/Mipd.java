package io.marquee.estimate;

import io.marquee.event.Micros;

/**
 * The inverted pyramid distance of Wang et al.: the sum of the ages of the last k requests. Every
 * age grows alike, so the order depends only on the sum of the k times.
 */
public final class Mipd implements Estimator, Tracker {
  public static final int MAX_K = 1_000_000;
  private static final long FLOOR_DEPTH = 30 * Micros.DAY;

  /** Set beside k in snapshots since version 2. */
  private static final long SHORT_HEADER = 1L << Integer.SIZE;

  /** What stands in for a request that a video has not had. */
  public enum Padding {
    /** One made at the floor, which older requests are also raised to. */
    FLOOR,
    /** Its oldest request, as in Algorithm 1: one request a second ago then outranks a hit. */
    OLDEST
  }

  private final int k;
  private final Padding padding;
  private final int timesPart;

  public Mipd(Layout layout, int k, Padding padding) {
    this.k = k;
    this.padding = padding;
    this.timesPart = layout.reservePart();
  }

  @Override
  public void observe(Row row, long time, long count) {
    if (row.lengthOf(timesPart) == 0) {
      // The header's first and last times say everything about two requests, or any made together.
      boolean together = time == row.firstTime() && time == row.lastTime();
      if (row.requests() == 0 || row.requests() + count == 2 || together) {
        return;
      }
      LastTimes.create(row, timesPart);
      LastTimes earlier = new LastTimes(row, timesPart);
      earlier.add(k, row.firstTime(), 1);
      earlier.add(k, row.lastTime(), row.requests() - 1);
    } else if (count == 1 && LastTimes.replaceOldest(row, timesPart, k, time)) {
      return;
    }
    new LastTimes(row, timesPart).add(k, time, count);
  }

  @Override
  public int mostPartWords() {
    return LastTimes.mostWords(k);
  }

  @Override
  public long setting() {
    return k | SHORT_HEADER;
  }

  /** A smaller k loses nothing. Under a larger one, the times that were not kept are padded. */
  @Override
  public void convert(Row row, long oldSetting) {
    if (row.lengthOf(timesPart) > 0) {
      if ((oldSetting & SHORT_HEADER) == 0) {
        LastTimes.upgrade(row, timesPart);
      }
      new LastTimes(row, timesPart).keepLatest(k);
    }
  }

  /** The sum of the k times, each measured from the origin. */
  @Override
  public double key(Row row, Moment moment) {
    long origin = origin(moment);
    if (row.lengthOf(timesPart) > 0) {
      LastTimes times = new LastTimes(row, timesPart);
      return times.sumAbove(origin) + padding(times.count(), times.oldest() - origin);
    }
    long held = Math.min(k, row.requests());
    long oldest = (held == 1 ? row.lastTime() : row.firstTime()) - origin;
    return (double) Math.max(0, row.lastTime() - origin)
        + (held - 1) * (double) Math.max(0, oldest)
        + padding(held, oldest);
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

  private double padding(long held, long oldest) {
    return padding == Padding.OLDEST ? (k - held) * (double) Math.max(0, oldest) : 0;
  }

  private long origin(Moment moment) {
    if (padding == Padding.OLDEST) {
      return moment.earliest();
    }
    long midnight = moment.now() - moment.now() % Micros.DAY;
    return Math.max(moment.earliest(), midnight - FLOOR_DEPTH);
  }
}
