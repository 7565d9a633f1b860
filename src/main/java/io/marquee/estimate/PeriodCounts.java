package io.marquee.estimate;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * The requests in each of a row's last few periods: a ring of 32-bit counts that ends at the period
 * of the last request, and is cleared only as later requests reach over it.
 */
public final class PeriodCounts implements Tracker {
  /** A count stops here, at about 4.3 billion. */
  private static final long FULL = 0xffff_ffffL;

  private final long period;
  private final double periodsPerMicro;
  private final int length;
  private final int firstColumn;

  /** Holds at least {@code periods} periods, the newest included. */
  public PeriodCounts(Layout layout, long period, int periods) {
    this.period = period;
    this.periodsPerMicro = 1.0 / (double) period;
    this.length = HashCommon.nextPowerOfTwo(Math.max(2, periods));
    this.firstColumn = layout.reserveWords(length / 2);
  }

  public long periodMicros() {
    return period;
  }

  public int periodsHeld() {
    return length;
  }

  /** Periods are numbered from the one that starts in 1970. A division would take far longer. */
  public long periodOf(long time) {
    long near = (long) ((double) time * periodsPerMicro);
    long rest = time - near * period;
    return rest < 0 ? near - 1 : rest >= period ? near + 1 : near;
  }

  @Override
  public void observe(Row row, long time, long count) {
    long current = periodOf(time);
    long sinceStart = row.lastTime() - current * period;
    long newest = sinceStart >= 0 && sinceStart < period ? current : periodOf(row.lastTime());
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
  public long requestsIn(Row row, long number) {
    long age = periodOf(row.lastTime()) - number;
    return age < 0 || age >= length || number < 0 ? 0 : read(row, number);
  }

  private long read(Row row, long number) {
    return (row.getLong(columnOf(number)) >>> shiftOf(number)) & FULL;
  }

  private void write(Row row, long number, long count) {
    long other = row.getLong(columnOf(number)) & ~(FULL << shiftOf(number));
    row.setLong(columnOf(number), other | (count << shiftOf(number)));
  }

  private int columnOf(long number) {
    return firstColumn + (((int) number & (length - 1)) >> 1);
  }

  private static int shiftOf(long number) {
    return ((int) number & 1) * Integer.SIZE;
  }
}
