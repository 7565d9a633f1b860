package io.marquee.forecast;

import io.marquee.estimate.Layout;
import io.marquee.estimate.Row;
import io.marquee.estimate.Tracker;

/**
 * The requests in each of a row's last few periods: a ring of 32-bit counts that ends at the period
 * of the last request, and is cleared only as later requests reach over it.
 */
final class PeriodCounts implements Tracker {
  /** A count stops here, at about 4.3 billion. */
  private static final long FULL = 0xffff_ffffL;

  private final long period;
  private final int length;
  private final int firstColumn;

  /** Holds at least {@code periods} periods, the newest included. */
  PeriodCounts(Layout layout, long period, int periods) {
    int words = (periods + 1) / 2;
    this.period = period;
    this.length = words * 2;
    this.firstColumn = layout.reserveWords(words);
  }

  /** Periods are numbered from the one that starts in 1970. */
  long periodOf(long time) {
    return time / period;
  }

  @Override
  public void observe(Row row, long time, long count) {
    long current = periodOf(time);
    long newest = periodOf(row.lastTime());
    for (long stale = Math.max(newest + 1, current - length + 1); stale <= current; stale++) {
      write(row, stale, 0);
    }
    if (current > newest - length) {
      write(row, current, Math.min(FULL, read(row, current) + count));
    }
  }

  @Override
  public long setting() {
    return period;
  }

  /** Counts for periods of another length say nothing exact about these. */
  @Override
  public void convert(Row row, long oldPeriod) {
    for (int place = 0; place < length; place++) {
      write(row, place, 0);
    }
  }

  /** The requests in a period, or zero for one too far back to be held. */
  long requestsIn(Row row, long number) {
    long age = periodOf(row.lastTime()) - number;
    return age < 0 || age >= length || number < 0 ? 0 : read(row, number);
  }

  private long read(Row row, long number) {
    int place = (int) (number % length);
    return (row.getLong(firstColumn + place / 2) >>> (place % 2 * Integer.SIZE)) & FULL;
  }

  private void write(Row row, long number, long count) {
    int place = (int) (number % length);
    int shift = place % 2 * Integer.SIZE;
    int column = firstColumn + place / 2;
    row.setLong(column, (row.getLong(column) & ~(FULL << shift)) | count << shift);
  }
}
