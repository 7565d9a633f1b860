package io.marquee.forecast;

import io.marquee.event.EventBatch;
import it.unimi.dsi.fastutil.longs.LongArrayFIFOQueue;
import java.util.ArrayList;
import java.util.List;

/**
 * Opens and closes periods as event time passes. A period without events is never opened, so a gap
 * of years costs what a short one does.
 */
final class Calendar {
  /** Rows hold the counts of this many periods, which bounds how late one can close. */
  static final int PERIODS_HELD = 7;

  private static final long NOT_STARTED = -1;

  private final long period;
  private final long lateness;
  private final List<PeriodListener> listeners = new ArrayList<>();
  private final LongArrayFIFOQueue open = new LongArrayFIFOQueue();
  private long current = NOT_STARTED;
  private long nextChange;
  private long events;
  private long reached;

  Calendar(long period, long lateness) {
    this.period = period;
    this.lateness = Math.min(lateness, (PERIODS_HELD - 1) * period);
  }

  void add(PeriodListener listener) {
    listeners.add(listener);
  }

  /** An event at or after this time must be announced to {@link #advanceTo} first. */
  long nextChange() {
    return nextChange;
  }

  long periodOf(long time) {
    return time / period;
  }

  long startOf(long number) {
    return number * period;
  }

  /** Whether the period of an event has closed, or would have if it had been opened. */
  boolean isTooLate(long time) {
    return reached >= closingTime(periodOf(time));
  }

  /** How many periods the given rows will open. */
  int periodsOpenedBy(EventBatch batch, int from, int to) {
    int opened = 0;
    long nextStart = startOf(current + 1);
    for (int row = from; row < to; row++) {
      if (batch.time(row) >= nextStart) {
        nextStart = startOf(periodOf(batch.time(row)) + 1);
        opened++;
      }
    }
    return opened;
  }

  void countEvents(int count) {
    events += count;
  }

  void advanceTo(long time) {
    long number = periodOf(time);
    reached = time;
    if (number > current && current != NOT_STARTED) {
      open.enqueue(number);
      listeners.forEach(listener -> listener.open(number, events));
      events = 0;
    }
    current = Math.max(current, number);
    while (!open.isEmpty() && time >= closingTime(open.firstLong())) {
      long closed = open.dequeueLong();
      listeners.forEach(listener -> listener.close(closed));
    }
    long nextClosing = closingTime(Math.floorDiv(time - lateness, period));
    nextChange = Math.min(startOf(current + 1), nextClosing);
  }

  private long closingTime(long number) {
    return startOf(number + 1) + lateness;
  }
}
