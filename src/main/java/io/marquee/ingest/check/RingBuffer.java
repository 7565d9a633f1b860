package io.marquee.ingest.check;

/** The last values of a series, of which older ones are overwritten. */
final class RingBuffer {
  private final long[] values;
  private long added;

  RingBuffer(int capacity) {
    this.values = new long[capacity];
  }

  /** Returns the value's number in the series. */
  long add(long value) {
    values[(int) (added % values.length)] = value;
    return added++;
  }

  /** Changes a value, unless it has been overwritten. */
  void set(long number, long value) {
    if (added - number <= values.length) {
      values[(int) (number % values.length)] = value;
    }
  }

  int size() {
    return (int) Math.min(added, values.length);
  }

  /** The newest value has age 0. */
  long get(int age) {
    return values[(int) ((added - 1 - age) % values.length)];
  }

  /** How many of the values equal this one. */
  int count(long value) {
    int count = 0;
    for (int i = size() - 1; i >= 0; i--) {
      count += values[i] == value ? 1 : 0;
    }
    return count;
  }
}
