package io.marquee.ingest.title;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.ServedObject;
import io.marquee.event.ServedObject.Kind;
import java.util.Arrays;

/**
 * Sums the bytes of a title's distinct objects, by priority sampling (Duffield, Lund and Thorup).
 *
 * <p>An object's priority is its bytes over a number from 0 to 1 that its key gives, and those of
 * highest priority are kept. The sum is exact until the sample is full; after that its standard
 * error is under 1/16, however sizes vary. An object has the most bytes that any request showed, so
 * neither repeats, order nor a transfer that was cut short change the sample.
 */
final class PrioritySample {
  static final int CAPACITY = 258;

  private static final int FIRST_CAPACITY = 4;

  /** Marks an object that was requested more than once, in the bit that its packing leaves free. */
  private static final long REPEATED = Long.MIN_VALUE;

  private static final int NOT_KNOWN = -1;

  /** In order of key. */
  private long[] objects = new long[FIRST_CAPACITY];

  private int size;
  private int lowest = NOT_KNOWN;

  void add(long object) {
    int place = search(ServedObject.key(object));
    if (place >= 0) {
      boolean larger = ServedObject.bytes(object) > ServedObject.bytes(objects[place]);
      objects[place] = (larger ? object : objects[place]) | REPEATED;
      lowest = place == lowest ? NOT_KNOWN : lowest;
    } else if (size < CAPACITY) {
      insert(~place, object);
    } else if (priority(object) > priority(objects[lowest()])) {
      int dropped = lowest();
      System.arraycopy(objects, dropped + 1, objects, dropped, --size - dropped);
      insert(~place > dropped ? ~place - 1 : ~place, object);
    }
  }

  /**
   * The sum, or 0 if no media counts in it yet. A range with no known place counts only once it has
   * been seen twice: until then, it may be another range that was cut short.
   */
  long confirmedBytes() {
    double threshold = threshold();
    double media = 0;
    double others = 0;
    for (int place = 0; place < size; place++) {
      Kind kind = ServedObject.kind(objects[place]);
      if (!kind.isMedia()) {
        others += weight(place, threshold);
      } else if (kind != Kind.UNPLACED_RANGE || isRepeated(place)) {
        media += weight(place, threshold);
      }
    }
    return media == 0 ? 0 : Math.round(media + others);
  }

  long allBytes() {
    double threshold = threshold();
    double bytes = 0;
    for (int place = 0; place < size; place++) {
      bytes += weight(place, threshold);
    }
    return Math.round(bytes);
  }

  /** The share of the sample that was requested more than once. */
  double repeatedShare() {
    int repeated = 0;
    for (int place = 0; place < size; place++) {
      repeated += isRepeated(place) ? 1 : 0;
    }
    return (double) repeated / size;
  }

  PrioritySample copy() {
    PrioritySample copy = new PrioritySample();
    copy.objects = objects.clone();
    copy.size = size;
    return copy;
  }

  long memoryBytes() {
    return (long) Long.BYTES * objects.length;
  }

  void write(Output out) {
    out.putCount(size);
    for (int place = 0; place < size; place++) {
      out.putLong(objects[place]);
    }
  }

  void read(Input in) {
    for (int left = in.getSize(); left > 0; left--) {
      insert(size, in.getLong());
    }
  }

  /** The bytes that one sampled object stands for. The lowest only sets the threshold. */
  private double weight(int place, double threshold) {
    return size == CAPACITY && place == lowest()
        ? 0
        : Math.max(threshold, (double) ServedObject.bytes(objects[place]));
  }

  private double threshold() {
    return size < CAPACITY ? 0 : priority(objects[lowest()]);
  }

  private boolean isRepeated(int place) {
    return (objects[place] & REPEATED) != 0;
  }

  /** Readers of a captured sample may race to note the same place. */
  private int lowest() {
    int found = lowest;
    if (found == NOT_KNOWN) {
      found = 0;
      for (int place = 1; place < size; place++) {
        found = priority(objects[place]) < priority(objects[found]) ? place : found;
      }
      lowest = found;
    }
    return found;
  }

  private void insert(int place, long object) {
    if (size == objects.length) {
      objects = Arrays.copyOf(objects, Math.min(CAPACITY, size + size / 2));
    }
    System.arraycopy(objects, place, objects, place + 1, size++ - place);
    objects[place] = object;
    lowest = NOT_KNOWN;
  }

  /** The key's place, or the complement of where it belongs. */
  private int search(int key) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (ServedObject.key(objects[middle]) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < size && ServedObject.key(objects[low]) == key ? low : ~low;
  }

  private static double priority(long object) {
    return (double) ServedObject.bytes(object)
        * ServedObject.KEYS
        / (ServedObject.key(object) + 0.5);
  }
}
