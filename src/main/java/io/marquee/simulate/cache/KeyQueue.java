package io.marquee.simulate.cache;

import java.util.Arrays;

/**
 * Keys from oldest to newest, where any one can be removed or moved to the back.
 *
 * <p>A linked list would chase pointers through memory. Here a key is only ever appended, and its
 * older entry struck out. Struck entries are passed over at the front and swept out when the array
 * fills, so every operation takes constant amortised time. Membership is a bit a key, which fits in
 * the processor's cache, so no branch has to wait for main memory.
 */
final class KeyQueue {
  private static final int STRUCK = -1;
  private static final int FIRST_LENGTH = 16;
  private static final int WORD_SHIFT = 6;

  /** The array grows if a sweep leaves it fuller than one part in so many. */
  private static final int SLACK = 4;

  private final long[] members;

  /** By key: the index of a member's entry. */
  private final int[] places;

  private int[] entries = new int[FIRST_LENGTH];
  private int front;
  private int back;

  KeyQueue(int keyCount) {
    members = new long[(keyCount >>> WORD_SHIFT) + 1];
    places = new int[keyCount];
  }

  boolean contains(int key) {
    return (members[key >>> WORD_SHIFT] & (1L << key)) != 0;
  }

  /** Adds a key that is not there. */
  void add(int key) {
    members[key >>> WORD_SHIFT] |= 1L << key;
    append(key);
  }

  /** Makes a key that is there the newest. */
  void moveToBack(int key) {
    entries[places[key]] = STRUCK;
    append(key);
  }

  /** Removes a key that is there. */
  void remove(int key) {
    entries[places[key]] = STRUCK;
    forget(key);
  }

  /** Takes the oldest key out of a queue that is not empty. */
  int removeOldest() {
    int key = entries[front++];
    while (key == STRUCK) {
      key = entries[front++];
    }
    forget(key);
    return key;
  }

  private void forget(int key) {
    members[key >>> WORD_SHIFT] &= ~(1L << key);
  }

  private void append(int key) {
    if (back == entries.length) {
      sweep();
    }
    entries[back] = key;
    places[key] = back++;
  }

  private void sweep() {
    int kept = 0;
    for (int index = front; index < back; index++) {
      int key = entries[index];
      if (key != STRUCK) {
        entries[kept] = key;
        places[key] = kept++;
      }
    }
    front = 0;
    back = kept;
    if (kept > entries.length / SLACK) {
      entries = Arrays.copyOf(entries, Math.multiplyExact(entries.length, 2));
    }
  }
}
