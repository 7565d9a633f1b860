package io.marquee.guide;

import static io.marquee.guide.ObjectTable.ABSENT;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.BitSet;
import java.util.function.LongPredicate;

/**
 * What an LRU cache holds, in order. A mark runs ahead of eviction: the objects on its old side
 * have been judged, and are left to go.
 *
 * <p>Messages and the manual call it the agent's <i>picture</i> of the cache. It is a linked list
 * through an {@link ObjectTable}, so a request, a touch and an eviction each take constant time.
 * Only {@link #titles} and {@link #retain} walk every object.
 */
final class LruModel {
  /** Among more objects than this, titles are counted in a sample. */
  private static final int MAX_TITLES_COUNTED = 1 << 16;

  final ObjectTable objects = new ObjectTable();
  private final int maxObjects;
  private final BitSet judged = new BitSet();
  private int oldest = ABSENT;
  private int newest = ABSENT;
  private int oldestUnjudged = ABSENT;
  private long capacity;
  private long used;
  private long judgedSize;

  /** Of a cache with more than {@code maxObjects}, it pictures the young end. */
  LruModel(long capacity, int maxObjects) {
    this.capacity = capacity;
    this.maxObjects = maxObjects;
  }

  int find(long key) {
    return objects.find(key);
  }

  boolean holds(long key) {
    return find(key) != ABSENT;
  }

  int count() {
    return objects.count();
  }

  long capacity() {
    return capacity;
  }

  /** Whether it has had to forget an object that the cache had room for. */
  boolean isAtBound() {
    return objects.slotsUsed() == maxObjects && count() >= 0.99 * maxObjects;
  }

  /** Whether more than this share of it is free. */
  boolean hasFree(double share) {
    return (double) free() > share * (double) capacity;
  }

  /** How much can be stored before an object goes that has not been judged. */
  long headroom() {
    return free() + judgedSize;
  }

  int oldestUnjudged() {
    return oldestUnjudged;
  }

  boolean isJudged(int slot) {
    return judged.get(slot);
  }

  /** Serves a request as the cache would, and says if it was a hit. */
  boolean serve(EdgeRequest request, boolean storesMiss, double now) {
    int slot = find(request.object());
    if (slot != ABSENT) {
      objects.addRequest(slot, now);
      touch(slot);
      return true;
    }
    long size = ObjectTable.rounded(request.size());
    if (storesMiss && size <= capacity) {
      while (used + size > capacity || count() == maxObjects) {
        remove(oldest);
      }
      used += size;
      append(objects.add(request, now));
    }
    return false;
  }

  void touch(int slot) {
    unlink(slot);
    append(slot);
  }

  /** Leaves the oldest unjudged object to be evicted. */
  void letGo() {
    judged.set(oldestUnjudged);
    judgedSize += objects.size(oldestUnjudged);
    oldestUnjudged = objects.newer(oldestUnjudged);
  }

  void remove(int slot) {
    unlink(slot);
    used -= objects.size(slot);
    objects.remove(slot);
  }

  void resize(long newCapacity) {
    capacity = newCapacity;
    while (used > capacity) {
      remove(oldest);
    }
  }

  void retain(LongPredicate kept) {
    for (int slot = 0; slot < objects.slotsUsed(); slot++) {
      if (objects.isInUse(slot) && !kept.test(objects.key(slot))) {
        remove(slot);
      }
    }
  }

  /** How many different titles it holds. */
  int titles() {
    LongOpenHashSet sample = new LongOpenHashSet();
    int halvings = 0;
    for (int slot = 0; slot < objects.slotsUsed(); slot++) {
      if (objects.isInUse(slot) && inSample(objects.title(slot), halvings)) {
        sample.add(objects.title(slot));
      }
      if (sample.size() > MAX_TITLES_COUNTED) {
        int more = ++halvings;
        sample.removeIf(title -> !inSample(title, more));
      }
    }
    return sample.size() << halvings;
  }

  /** Whether a key is among those left when all keys have been halved so many times. */
  static boolean inSample(long key, int halvings) {
    return Long.numberOfLeadingZeros(HashCommon.murmurHash3(key)) >= halvings;
  }

  private long free() {
    double forObjects =
        (double) (maxObjects - count()) * (double) (used + 1) / Math.max(1, count());
    return count() == 0 ? capacity : Math.min(capacity - used, (long) forObjects);
  }

  private void append(int slot) {
    objects.setOlder(slot, newest);
    objects.setNewer(slot, ABSENT);
    if (newest == ABSENT) {
      oldest = slot;
    } else {
      objects.setNewer(newest, slot);
    }
    newest = slot;
    oldestUnjudged = oldestUnjudged == ABSENT ? slot : oldestUnjudged;
  }

  private void unlink(int slot) {
    if (judged.get(slot)) {
      judged.clear(slot);
      judgedSize -= objects.size(slot);
    }
    int older = objects.older(slot);
    int newer = objects.newer(slot);
    oldestUnjudged = oldestUnjudged == slot ? newer : oldestUnjudged;
    if (older == ABSENT) {
      oldest = newer;
    } else {
      objects.setNewer(older, newer);
    }
    if (newer == ABSENT) {
      newest = older;
    } else {
      objects.setOlder(newer, older);
    }
  }
}
