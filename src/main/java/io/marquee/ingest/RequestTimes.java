package io.marquee.ingest;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;

/**
 * Tells whether a key has had a request within a window of some time, before or after it.
 *
 * <p>Event time is cut into slots one window long, and the table holds the first and last request
 * of each key and slot. A request need only look at its own slot and the two beside it, so one that
 * arrives hours late is placed like any other. Nothing expires by the clock: when the table is
 * full, the slot that has gone longest without a request makes room.
 */
final class RequestTimes {
  private static final long ABSENT = -1;
  private static final long SLOT_STRIDE = 0x9e3779b97f4a7c15L;

  /** Each value is two offsets into the slot, in ms: the first request's, then the last's. */
  private final Long2LongLinkedOpenHashMap slots;

  private final long windowMillis;
  private final int capacity;

  RequestTimes(long windowMillis, int capacity) {
    this(windowMillis, capacity, new Long2LongLinkedOpenHashMap());
  }

  private RequestTimes(long windowMillis, int capacity, Long2LongLinkedOpenHashMap slots) {
    this.windowMillis = windowMillis;
    this.capacity = capacity;
    this.slots = slots;
    slots.defaultReturnValue(ABSENT);
  }

  RequestTimes copy() {
    return new RequestTimes(windowMillis, capacity, slots.clone());
  }

  boolean hasNear(long key, long millis) {
    long slot = slotOf(key, millis);
    return slots.containsKey(slot) || hasBeside(slot, millis % windowMillis);
  }

  /** Notes a request, and returns whether the key had no other near it. */
  boolean add(long key, long millis) {
    long offset = millis % windowMillis;
    long slot = slotOf(key, millis);
    long own = slots.get(slot);
    if (own != ABSENT) {
      slots.putAndMoveToLast(slot, span(Math.min(first(own), offset), Math.max(last(own), offset)));
      return false;
    }
    boolean alone = !hasBeside(slot, offset);
    if (slots.size() >= capacity) {
      slots.removeFirstLong();
    }
    slots.put(slot, span(offset, offset));
    return alone;
  }

  int size() {
    return slots.size();
  }

  void write(Output out) {
    out.putCount(windowMillis);
    out.putCount(slots.size());
    for (Long2LongMap.Entry slot : slots.long2LongEntrySet()) {
      out.putLong(slot.getLongKey());
      out.putLong(slot.getLongValue());
    }
  }

  /** Under another window the slots mean nothing, and are dropped. */
  void read(Input in) {
    boolean sameWindow = in.getCount() == windowMillis;
    for (int left = in.getSize(); left > 0; left--) {
      long slot = in.getLong();
      long span = in.getLong();
      if (sameWindow && left <= capacity) {
        slots.put(slot, span);
      }
    }
  }

  private long slotOf(long key, long millis) {
    return key + millis / windowMillis * SLOT_STRIDE;
  }

  private boolean hasBeside(long slot, long offset) {
    long before = slots.get(slot - SLOT_STRIDE);
    long after = slots.get(slot + SLOT_STRIDE);
    return (before != ABSENT && last(before) >= offset)
        || (after != ABSENT && first(after) <= offset);
  }

  private static long span(long first, long last) {
    return (first << Integer.SIZE) | last;
  }

  private static long first(long span) {
    return span >>> Integer.SIZE;
  }

  private static long last(long span) {
    return (int) span;
  }
}
