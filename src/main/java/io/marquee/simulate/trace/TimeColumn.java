package io.marquee.simulate.trace;

import io.marquee.event.Micros;
import java.util.Arrays;

/** A column of times. While all are whole seconds, as in most logs, each takes four bytes. */
final class TimeColumn {
  private static final long LARGEST_SECOND = 0xffff_ffffL;

  private int[] seconds;
  private long[] micros = {};
  private boolean fine;
  private int size;

  TimeColumn(int capacity) {
    seconds = new int[capacity];
  }

  /** Takes over the first {@code size} of an array of unsigned seconds. */
  static TimeColumn ofSeconds(int[] seconds, int size) {
    TimeColumn times = new TimeColumn(0);
    times.seconds = seconds;
    times.size = size;
    return times;
  }

  int size() {
    return size;
  }

  long get(int row) {
    return fine ? micros[row] : Integer.toUnsignedLong(seconds[row]) * Micros.SECOND;
  }

  /** Adds a time, for which there must be room. */
  void add(long time) {
    if (!fine && (time % Micros.SECOND != 0 || time / Micros.SECOND > LARGEST_SECOND)) {
      micros = toArray(seconds.length);
      seconds = new int[0];
      fine = true;
    }
    if (fine) {
      micros[size++] = time;
    } else {
      seconds[size++] = (int) (time / Micros.SECOND);
    }
  }

  void resize(int capacity) {
    if (fine) {
      micros = Arrays.copyOf(micros, capacity);
    } else {
      seconds = Arrays.copyOf(seconds, capacity);
    }
  }

  long[] toArray(int length) {
    long[] times = new long[length];
    for (int row = 0; row < size; row++) {
      times[row] = get(row);
    }
    return times;
  }

  long heapBytes() {
    return (long) seconds.length * Integer.BYTES + (long) micros.length * Long.BYTES;
  }
}
