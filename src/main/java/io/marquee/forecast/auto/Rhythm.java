package io.marquee.forecast.auto;

import io.marquee.estimate.Layout;
import io.marquee.estimate.Moment;
import io.marquee.estimate.Order;
import io.marquee.estimate.Row;
import io.marquee.estimate.Tracker;
import io.marquee.event.Micros;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A row's requests by hour of the UTC day, with each day counting for less than the next. A row
 * gets its table only once it has had enough requests to show a rhythm.
 */
final class Rhythm implements Tracker, Order {
  private static final int HOURS = 24;
  private static final double KEPT_EACH_DAY = 0.8;

  /** By the days gone by. After 100, nothing worth keeping is left. */
  private static final double[] KEPT_AFTER =
      DoubleStream.iterate(1, kept -> kept * KEPT_EACH_DAY).limit(100).toArray();

  /** By the hour at which they start. */
  private static final Window[] TWO_HOURS =
      IntStream.range(0, HOURS)
          .mapToObj(hour -> new Window(hour * Micros.HOUR, 2 * Micros.HOUR))
          .toArray(Window[]::new);

  /** Up to a day of time, cut at the hours once for all the rows that are read over it. */
  static final class Window {
    private final int firstHour;
    private final double[] microsByHour;

    Window(long start, long length) {
      DoubleArrayList pieces = new DoubleArrayList();
      long end = start + Math.min(length, Micros.DAY);
      for (long from = start; from < end; ) {
        long to = Math.min(end, from - Math.floorMod(from, Micros.HOUR) + Micros.HOUR);
        pieces.add((double) (to - from));
        from = to;
      }
      firstHour = hourOf(start);
      microsByHour = pieces.toDoubleArray();
    }
  }

  private final int part;

  Rhythm(Layout layout) {
    this.part = layout.reservePart();
  }

  /** The table is held as of the day of the row's last request. */
  @Override
  public void observe(Row row, long time, long count) {
    if (!isKnown(row)) {
      if (row.requests() < Row.BUSY_REQUESTS - count) {
        return;
      }
      row.grow(part, HOURS);
    }
    int table = row.startOf(part);
    long days = time / Micros.DAY - row.lastTime() / Micros.DAY;
    if (days > 0) {
      double kept = keptAfter(days);
      for (int hour = 0; hour < HOURS; hour++) {
        row.setDouble(table + hour, row.getDouble(table + hour) * kept);
      }
    }
    int column = table + hourOf(time);
    double added = days < 0 ? count * keptAfter(-days) : (double) count;
    row.setDouble(column, row.getDouble(column) + added);
  }

  @Override
  public int mostPartWords() {
    return HOURS;
  }

  /** Whether a row goes back far enough to have seen the hours at which a window starts. */
  static boolean hasComeRound(Row row, long start, long length) {
    return start + Math.min(length, Micros.HOUR) - row.firstTime() > Micros.DAY;
  }

  boolean isKnown(Row row) {
    return row.lengthOf(part) > 0;
  }

  /** The usual requests in a window's hours of the day, as of {@code clock}. */
  double during(Row row, Window window, long clock) {
    if (!isKnown(row)) {
      return 0;
    }
    int table = row.startOf(part);
    double sum = 0;
    int hour = window.firstHour;
    for (double micros : window.microsByHour) {
      sum += row.getDouble(table + hour) * micros / Micros.HOUR;
      hour = hour == HOURS - 1 ? 0 : hour + 1;
    }
    return sum * keptAfter(clock / Micros.DAY - row.lastTime() / Micros.DAY);
  }

  /** Ranks by the usual requests in this hour and the next. */
  @Override
  public double key(Row row, Moment moment) {
    return isKnown(row) ? during(row, TWO_HOURS[hourOf(moment.now())], moment.now()) : 0;
  }

  @Override
  public boolean isZeroUnlessBusy() {
    return true;
  }

  @Override
  public long epoch(Moment moment) {
    return moment.now() / Micros.HOUR;
  }

  private static double keptAfter(long days) {
    return days < KEPT_AFTER.length ? KEPT_AFTER[(int) days] : 0;
  }

  private static int hourOf(long time) {
    return Math.floorMod(Math.floorDiv(time, Micros.HOUR), HOURS);
  }
}
