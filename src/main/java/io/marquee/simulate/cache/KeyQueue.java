package io.marquee.simulate.cache;

import java.util.Arrays;

/**
 * Keys from oldest to newest, where any one can be removed or moved to the back.
 *
 * <p>A linked list would chase pointers through memory. Here a key is only ever appended, and an
 * entry is dead unless its key points back at it. The dead are passed over at the front and swept
 * out when the array fills, so every operation takes constant amortised time.
 */
final class KeyQueue {
  private static final int FIRST_LENGTH = 16;

  /** A sweep leaves the array at most this full, as one part in so many. */
  private static final int SLACK = 6;

  /** By key: the index of its live entry, or zero. Index zero is never used. */
  private final int[] places;

  private int[] entries = new int[FIRST_LENGTH];
  private int front = 1;
  private int back = 1;

  KeyQueue(int keyCount) {
    places = new int[keyCount];
  }

  boolean contains(int key) {
    return places[key] != 0;
  }

  /** Makes a key the newest, whether or not it was there. */
  void add(int key) {
    if (back == entries.length) {
      sweep();
    }
    entries[back] = key;
    places[key] = back++;
  }

  void remove(int key) {
    places[key] = 0;
  }

  /** Takes the oldest key out of a queue that is not empty. */
  int removeOldest() {
    int index = front;
    while (places[entries[index]] != index) {
      index++;
    }
    front = index + 1;
    remove(entries[index]);
    return entries[index];
  }

  private void sweep() {
    int kept = 1;
    for (int index = front; index < back; index++) {
      int key = entries[index];
      if (places[key] == index) {
        entries[kept] = key;
        places[key] = kept++;
      }
    }
    front = 1;
    back = kept;
    if (kept > entries.length / SLACK) {
      entries = Arrays.copyOf(entries, Math.multiplyExact(entries.length, 2));
    }
  }
}
