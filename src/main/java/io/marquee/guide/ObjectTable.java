package io.marquee.guide;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/**
 * The objects of an {@link LruModel}, by slot: 42 bytes each, and about 7 to find them by key.
 * Columns come in pages, so that growing to millions never needs room for a second copy.
 */
final class ObjectTable {
  static final int ABSENT = -1;

  private static final int PAGE_BITS = 8;
  private static final int PAGE_SLOTS = 1 << PAGE_BITS;

  /** Sizes from 2 GiB are kept to the next MiB, as a negative count of those. */
  private static final int LARGE_SIZE_BITS = 20;

  /** Times are kept in 32 bits that wrap, so an age is right for 260,000 turnovers. */
  private static final double TICKS_A_TURNOVER = 8192;

  private static final class Page {
    final long[] keys = new long[PAGE_SLOTS];
    final long[] titles = new long[PAGE_SLOTS];
    final int[] renditions = new int[PAGE_SLOTS];
    final int[] positions = new int[PAGE_SLOTS];
    final int[] sizes = new int[PAGE_SLOTS];
    final int[] requestedTicks = new int[PAGE_SLOTS];
    final short[] requests = new short[PAGE_SLOTS];
    final int[] older = new int[PAGE_SLOTS];
    final int[] newer = new int[PAGE_SLOTS];
  }

  private Page[] pages = new Page[1];

  /** Open addressing. An entry is a slot plus one, or zero. */
  private int[] index = new int[64];

  private int count;
  private int slotsUsed;
  private int firstFree = ABSENT;

  /** A size as it will be given back. */
  static long rounded(long size) {
    return unpack(pack(size));
  }

  int count() {
    return count;
  }

  /** Every slot is below this. */
  int slotsUsed() {
    return slotsUsed;
  }

  boolean isInUse(int slot) {
    return requests(slot) > 0;
  }

  int find(long key) {
    return index[placeOf(key)] - 1;
  }

  /** Adds an object that is absent, with one request. */
  int add(EdgeRequest request, double now) {
    if (count >= index.length / 4 * 3) {
      growIndex();
    }
    int slot = freeSlot();
    Page page = page(slot);
    page.keys[row(slot)] = request.object();
    page.titles[row(slot)] = request.title();
    page.renditions[row(slot)] = request.place().rendition();
    page.positions[row(slot)] = PositionInTitle.wrapped(request.place().position());
    page.sizes[row(slot)] = pack(request.size());
    addRequest(slot, now);
    index[placeOf(request.object())] = slot + 1;
    count++;
    return slot;
  }

  void remove(int slot) {
    int mask = index.length - 1;
    int hole = placeOf(key(slot));
    for (int at = (hole + 1) & mask; index[at] != 0; at = (at + 1) & mask) {
      if (((at - home(key(index[at] - 1))) & mask) >= ((at - hole) & mask)) {
        index[hole] = index[at];
        hole = at;
      }
    }
    index[hole] = 0;
    page(slot).requests[row(slot)] = 0;
    setNewer(slot, firstFree);
    firstFree = slot;
    count--;
  }

  void addRequest(int slot, double now) {
    page(slot).requests[row(slot)] = (short) Math.min(Short.MAX_VALUE, requests(slot) + 1);
    page(slot).requestedTicks[row(slot)] = ticks(now);
  }

  long key(int slot) {
    return page(slot).keys[row(slot)];
  }

  long title(int slot) {
    return page(slot).titles[row(slot)];
  }

  int rendition(int slot) {
    return page(slot).renditions[row(slot)];
  }

  int position(int slot) {
    return page(slot).positions[row(slot)];
  }

  long size(int slot) {
    return unpack(page(slot).sizes[row(slot)]);
  }

  int requests(int slot) {
    return page(slot).requests[row(slot)];
  }

  /** The turnovers since its last request. A touch is no request. */
  double age(int slot, double now) {
    return Math.max(0, ticks(now) - page(slot).requestedTicks[row(slot)]) / TICKS_A_TURNOVER;
  }

  int older(int slot) {
    return page(slot).older[row(slot)];
  }

  int newer(int slot) {
    return page(slot).newer[row(slot)];
  }

  void setOlder(int slot, int other) {
    page(slot).older[row(slot)] = other;
  }

  void setNewer(int slot, int other) {
    page(slot).newer[row(slot)] = other;
  }

  private int placeOf(long key) {
    int at = home(key);
    while (index[at] != 0 && key(index[at] - 1) != key) {
      at = (at + 1) & (index.length - 1);
    }
    return at;
  }

  private int home(long key) {
    return (int) HashCommon.mix(key) & (index.length - 1);
  }

  private void growIndex() {
    index = new int[2 * index.length];
    for (int slot = 0; slot < slotsUsed; slot++) {
      if (isInUse(slot)) {
        index[placeOf(key(slot))] = slot + 1;
      }
    }
  }

  private int freeSlot() {
    if (firstFree != ABSENT) {
      int slot = firstFree;
      firstFree = newer(slot);
      return slot;
    }
    if (row(slotsUsed) == 0) {
      int number = slotsUsed >> PAGE_BITS;
      pages = number < pages.length ? pages : Arrays.copyOf(pages, 2 * number);
      pages[number] = new Page();
    }
    return slotsUsed++;
  }

  private Page page(int slot) {
    return pages[slot >> PAGE_BITS];
  }

  private static int row(int slot) {
    return slot & (PAGE_SLOTS - 1);
  }

  private static int ticks(double turnovers) {
    return (int) (long) (turnovers * TICKS_A_TURNOVER);
  }

  private static int pack(long size) {
    return (int)
        (size <= Integer.MAX_VALUE ? size : Math.max(-Integer.MAX_VALUE, -size >> LARGE_SIZE_BITS));
  }

  private static long unpack(int packed) {
    return packed >= 0 ? packed : (long) -packed << LARGE_SIZE_BITS;
  }
}
