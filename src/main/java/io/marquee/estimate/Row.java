package io.marquee.estimate;

import org.jspecify.annotations.Nullable;

/** A view of one video's state at one node, or across the fleet. See {@link Layout}. */
public final class Row {
  static final int HEADER_WORDS = 3;
  private static final int REQUESTS = 0;
  private static final int FIRST_TIME = 1;
  private static final int LAST_TIME = 2;

  private final Rows owner;
  private final long[] words;
  private final int firstWord;
  private final long[][] arrays;
  private final int firstArray;

  Row(Rows owner, long[] words, int firstWord, long[][] arrays, int firstArray) {
    this.owner = owner;
    this.words = words;
    this.firstWord = firstWord;
    this.arrays = arrays;
    this.firstArray = firstArray;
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
    return words[firstWord + column];
  }

  public void setLong(int column, long value) {
    words[firstWord + column] = value;
  }

  public double getDouble(int column) {
    return Double.longBitsToDouble(getLong(column));
  }

  public void setDouble(int column, double value) {
    setLong(column, Double.doubleToRawLongBits(value));
  }

  public long @Nullable [] getArray(int slot) {
    return arrays[firstArray + slot];
  }

  public void setArray(int slot, long @Nullable [] array) {
    owner.replacing(getArray(slot), array);
    arrays[firstArray + slot] = array;
  }

  void observe(Tracker[] trackers, long time, long count) {
    for (Tracker tracker : trackers) {
      tracker.observe(this, time, count);
    }
    long before = requests();
    setLong(FIRST_TIME, before == 0 ? time : Math.min(firstTime(), time));
    setLong(LAST_TIME, Math.max(lastTime(), time));
    setLong(REQUESTS, before + Math.min(count, Long.MAX_VALUE - before));
  }
}
