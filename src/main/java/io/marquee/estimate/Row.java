package io.marquee.estimate;

import java.util.Arrays;

/**
 * A view of one video's state at one node, or across the fleet. See {@link Layout}.
 *
 * <p>The state is one array, so that an event finds all of it in one page of memory: the fixed
 * columns, and then, once any part is in use, where each part ends (two to a word) and the parts.
 */
public final class Row {
  /** A row is busy from this many requests on. Few are, and each scope keeps a list of them. */
  public static final long BUSY_REQUESTS = 16;

  static final int HEADER_WORDS = 3;

  private static final int REQUESTS = 0;
  private static final int FIRST_TIME = 1;
  private static final int LAST_TIME = 2;
  private static final int ARRAY_HEADER_BYTES = 16;

  private final Layout layout;
  private long[] words;

  Row(Layout layout, long[] words) {
    this.layout = layout;
    this.words = words;
  }

  /** An empty row. */
  Row(Layout layout) {
    this(layout, new long[layout.words()]);
  }

  /** Requests ever. Zero only while the first is being observed. */
  public long requests() {
    return getLong(REQUESTS);
  }

  public long firstTime() {
    return getLong(FIRST_TIME);
  }

  public long lastTime() {
    return getLong(LAST_TIME);
  }

  public long getLong(int column) {
    return words[column];
  }

  public void setLong(int column, long value) {
    words[column] = value;
  }

  public double getDouble(int column) {
    return Double.longBitsToDouble(getLong(column));
  }

  public void setDouble(int column, double value) {
    setLong(column, Double.doubleToRawLongBits(value));
  }

  /** The columns that a part has; none until it is grown. */
  public int lengthOf(int part) {
    return words.length == layout.words() ? 0 : endOf(part) - startOf(part);
  }

  /** The first column of a part that has some. It moves when another part grows. */
  public int startOf(int part) {
    return part == 0 ? firstPartColumn() : endOf(part - 1);
  }

  /** Adds columns, of zero, at the end of a part. */
  public void grow(int part, int columns) {
    if (words.length == layout.words()) {
      words = Arrays.copyOf(words, firstPartColumn());
      moveEnds(0, words.length);
    }
    int end = endOf(part);
    long[] grown = new long[words.length + columns];
    System.arraycopy(words, 0, grown, 0, end);
    System.arraycopy(words, end, grown, end + columns, words.length - end);
    words = grown;
    moveEnds(part, columns);
  }

  /** The state itself, which is another array after a part has grown. */
  long[] words() {
    return words;
  }

  /** Makes this a view of another row. */
  Row moveTo(long[] otherWords) {
    words = otherWords;
    return this;
  }

  static long bytesOf(long[] words) {
    return ARRAY_HEADER_BYTES + (long) words.length * Long.BYTES;
  }

  void observe(long time, long count) {
    Tracker[] trackers = layout.trackers();
    for (int i = 0; i < trackers.length; i++) {
      // The compiler inlines a call only where it meets one or two classes, so each place gets a
      // call of its own.
      switch (i) {
        case 0 -> trackers[0].observe(this, time, count);
        case 1 -> trackers[1].observe(this, time, count);
        case 2 -> trackers[2].observe(this, time, count);
        case 3 -> trackers[3].observe(this, time, count);
        case 4 -> trackers[4].observe(this, time, count);
        default -> trackers[i].observe(this, time, count);
      }
    }
    long before = requests();
    setLong(FIRST_TIME, before == 0 ? time : Math.min(firstTime(), time));
    setLong(LAST_TIME, Math.max(lastTime(), time));
    setLong(REQUESTS, before + Math.min(count, Long.MAX_VALUE - before));
  }

  private int firstPartColumn() {
    return layout.words() + (layout.parts() + 1) / 2;
  }

  private int endOf(int part) {
    return (int) (words[layout.words() + (part >> 1)] >>> shiftOf(part));
  }

  private void moveEnds(int fromPart, int columns) {
    for (int part = fromPart; part < layout.parts(); part++) {
      words[layout.words() + (part >> 1)] += (long) columns << shiftOf(part);
    }
  }

  private static int shiftOf(int part) {
    return (part & 1) * Integer.SIZE;
  }
}
