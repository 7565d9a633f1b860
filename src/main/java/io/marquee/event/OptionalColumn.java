package io.marquee.event;

import java.util.Arrays;

/** A column that takes no memory until some row differs from the usual value. */
final class OptionalColumn {
  private static final long[] NONE = {};

  private final long usual;
  private long[] values = NONE;

  OptionalColumn(long usual) {
    this.usual = usual;
  }

  long get(int row) {
    return row < values.length ? values[row] : usual;
  }

  void set(int row, long value) {
    if (row >= values.length) {
      if (value == usual) {
        return;
      }
      int filled = values.length;
      values = Arrays.copyOf(values, Math.max(row + 1, filled + filled / 2 + 256));
      Arrays.fill(values, filled, values.length, usual);
    }
    values[row] = value;
  }

  long memoryBytes() {
    return (long) Long.BYTES * values.length;
  }

  void clear() {
    values = NONE;
  }
}
