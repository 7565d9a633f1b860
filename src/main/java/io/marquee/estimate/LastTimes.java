package io.marquee.estimate;

import java.util.Arrays;

/**
 * A view of the latest k request times of one video, in a part of its row that grows with them.
 *
 * <p>After a header comes a ring of runs, oldest first. A run is a time and how many requests were
 * made then, in one word, so an event's count does not multiply the work. A late event shifts the
 * runs that are newer than it.
 */
final class LastTimes {
  /** The sum of all times held. It may wrap around: differences from it are still exact. */
  private static final int SUM = 0;

  /** Three fields, lowest first: the times held, the runs, and the place of the oldest run. */
  private static final int SHAPE = 1;

  private static final int HEADER = 2;
  private static final int FIELD_BITS = 21;
  private static final int FIELD = (1 << FIELD_BITS) - 1;
  private static final int FIRST_CAPACITY = 4;
  private static final int RUN_BITS = 11;
  private static final long LONGEST_RUN = (1 << RUN_BITS) - 1;

  private final Row row;
  private final int part;
  private final int start;
  private int capacity;
  private long sum;
  private int count;
  private int runs;
  private int head;

  /** Views a part that is in use. */
  LastTimes(Row row, int part) {
    this.row = row;
    this.part = part;
    this.start = row.startOf(part);
    this.capacity = row.lengthOf(part) - HEADER;
    this.sum = row.getLong(start + SUM);
    long shape = row.getLong(start + SHAPE);
    this.count = (int) shape & FIELD;
    this.runs = (int) (shape >>> FIELD_BITS) & FIELD;
    this.head = (int) (shape >>> (2 * FIELD_BITS));
  }

  static int mostWords(int k) {
    return HEADER + Math.max(k, FIRST_CAPACITY);
  }

  static void create(Row row, int part) {
    row.grow(part, HEADER + FIRST_CAPACITY);
  }

  /**
   * In version 1 snapshots the header is the sum, the count, and then the oldest place and runs.
   */
  static void upgrade(Row row, int part) {
    int start = row.startOf(part);
    long[] old = Arrays.copyOfRange(row.words(), start, start + row.lengthOf(part));
    int runs = (int) old[2];
    int head = (int) (old[2] >>> Integer.SIZE);
    row.setLong(start + SHAPE, (long) runs << FIELD_BITS | old[1]);
    for (int i = 0; i < runs; i++) {
      row.setLong(start + HEADER + i, old[3 + (head + i) % (old.length - 3)]);
    }
  }

  /**
   * What {@link #add} does with one request in order, when the ring holds k single ones. A busy row
   * nearly always does, and this takes it with no view made. Otherwise it returns false.
   */
  static boolean replaceOldest(Row row, int part, int k, long time) {
    int start = row.startOf(part);
    long shape = row.getLong(start + SHAPE);
    long full = (long) k << FIELD_BITS | k;
    long head = shape >>> (2 * FIELD_BITS);
    if (shape != (head << (2 * FIELD_BITS) | full)
        || row.lengthOf(part) != HEADER + k
        || time < row.lastTime()) {
      return false;
    }
    int oldest = start + HEADER + (int) head;
    row.setLong(start + SUM, row.getLong(start + SUM) + time - timeOf(row.getLong(oldest)));
    row.setLong(oldest, time << RUN_BITS | 1);
    row.setLong(start + SHAPE, (head + 1 == k ? 0 : head + 1) << (2 * FIELD_BITS) | full);
    return true;
  }

  int count() {
    return count;
  }

  long oldest() {
    return timeOf(row.getLong(columnOf(0)));
  }

  /** Adds requests, and keeps the latest {@code k}. */
  void add(int k, long time, long requests) {
    int wanted = (int) Math.min(requests, k);
    while (count + wanted > k && oldest() <= time) {
      dropOldest(count + wanted - k);
    }
    for (long left = Math.min(wanted, k - count); left > 0; left -= LONGEST_RUN) {
      if (runs == capacity) {
        grow(Math.min(k, capacity * 2) - capacity);
      }
      insert(time, (int) Math.min(left, LONGEST_RUN));
    }
    saveHeader();
  }

  void keepLatest(int k) {
    while (count > k) {
      dropOldest(count - k);
    }
    saveHeader();
  }

  /** The sum of how far each time lies above {@code floor}. */
  double sumAbove(long floor) {
    long newest = timeOf(row.getLong(columnOf(runs - 1)));
    if (oldest() >= floor && newest - floor <= Long.MAX_VALUE / count) {
      return (double) (sum - count * floor);
    }
    double above = 0;
    for (int i = runs - 1; i >= 0 && timeOf(row.getLong(columnOf(i))) > floor; i--) {
      long run = row.getLong(columnOf(i));
      above += (double) (timeOf(run) - floor) * lengthOf(run);
    }
    return above;
  }

  private void dropOldest(int atMost) {
    long run = row.getLong(columnOf(0));
    int dropped = Math.min(atMost, lengthOf(run));
    sum -= dropped * timeOf(run);
    count -= dropped;
    row.setLong(columnOf(0), run - dropped);
    if (dropped == lengthOf(run)) {
      head = head + 1 == capacity ? 0 : head + 1;
      runs--;
    }
  }

  private void insert(long time, int length) {
    int index = runs;
    for (; index > 0 && timeOf(row.getLong(columnOf(index - 1))) > time; index--) {
      row.setLong(columnOf(index), row.getLong(columnOf(index - 1)));
    }
    row.setLong(columnOf(index), time << RUN_BITS | length);
    runs++;
    sum += length * time;
    count += length;
  }

  /** The ring is full. The runs from the oldest to its end move up, and leave the gap behind. */
  private void grow(int more) {
    row.grow(part, more);
    for (int place = capacity - 1; place >= head; place--) {
      row.setLong(start + HEADER + place + more, row.getLong(start + HEADER + place));
    }
    head += more;
    capacity += more;
  }

  private void saveHeader() {
    row.setLong(start + SUM, sum);
    row.setLong(start + SHAPE, ((long) head << FIELD_BITS | runs) << FIELD_BITS | count);
  }

  /** Where the run that is {@code index} after the oldest lies. */
  private int columnOf(int index) {
    int place = head + index;
    return start + HEADER + (place < capacity ? place : place - capacity);
  }

  private static long timeOf(long run) {
    return run >>> RUN_BITS;
  }

  private static int lengthOf(long run) {
    return (int) (run & LONGEST_RUN);
  }
}
