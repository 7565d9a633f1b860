package io.marquee.simulate.trace;

import io.marquee.job.MemoryBudget;
import io.marquee.simulate.trace.RecordBlocks.Block;
import java.util.Arrays;

/**
 * Numbers 64-bit ids in order of first sight, and keeps each one's first size.
 *
 * <p>The table outgrows the processor's cache, so ids come a block at a time, and a first pass with
 * no branch in it fetches all their slots. Those loads overlap, where a plain map's would queue.
 */
final class NumericIds {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;
  private static final int FIRST_BITS = 13;
  private static final int QUADRUPLE_BELOW = 1 << 21;

  /** The table is at most this full, as one part in so many, so most ids are in their own slot. */
  private static final int SPARSENESS = 2;

  /** Ids looked up together: few enough that their slots are still in the cache if needed again. */
  private static final int STRIDE = 512;

  private final MemoryBudget memory;
  private final int[] fetched = new int[STRIDE];

  private int shift = Long.SIZE - FIRST_BITS;

  /** Each slot holds an id's number plus one, or zero when free. */
  private int[] slots = new int[1 << FIRST_BITS];

  /** By number plus one, so that a free slot can be followed like any other. */
  private long[] ids = new long[slots.length / SPARSENESS + 1];

  private long[] sizes = new long[ids.length];
  private int count;

  NumericIds(MemoryBudget memory) {
    this.memory = memory;
  }

  /** Writes the numbers of a block's ids into {@code numbers}, from an offset. */
  void intern(Block block, int[] numbers, int offset) {
    for (int from = 0; from < block.length; from += STRIDE) {
      int to = Math.min(block.length, from + STRIDE);
      fetchSlots(block.ids, from, to);
      confirm(block.ids, from, to, numbers, offset);
      settle(block, from, to, numbers, offset);
    }
  }

  Trace.Catalogue toCatalogue() {
    long[] known = ids;
    return new Trace.Catalogue(count, video -> Long.toUnsignedString(known[video + 1]), sizes);
  }

  private void fetchSlots(long[] block, int from, int to) {
    for (int i = from; i < to; i++) {
      fetched[i - from] = slots[home(block[i])];
    }
  }

  /** Numbers the ids that sit in their own slot; the others get -1. */
  private void confirm(long[] block, int from, int to, int[] numbers, int offset) {
    for (int i = from; i < to; i++) {
      int entry = fetched[i - from];
      long difference = ids[entry] ^ block[i];
      numbers[offset + i] = (entry - 1) | (int) ((difference | -difference) >> (Long.SIZE - 1));
    }
  }

  private void settle(Block block, int from, int to, int[] numbers, int offset) {
    for (int i = from; i < to; i++) {
      if (numbers[offset + i] < 0) {
        numbers[offset + i] = intern(block.ids[i], block.sizes[i]);
      }
    }
  }

  private int intern(long id, int size) {
    int slot = slotOf(id);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    if (count == ids.length - 1) {
      grow();
      slot = slotOf(id);
    }
    sizes[count] = Integer.toUnsignedLong(size);
    ids[++count] = id;
    slots[slot] = count;
    return count - 1;
  }

  private int slotOf(long id) {
    int slot = home(id);
    while (slots[slot] != 0 && ids[slots[slot]] != id) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private int home(long id) {
    return (int) (((id ^ (id >>> Integer.SIZE)) * GOLDEN_RATIO) >>> shift);
  }

  private void grow() {
    memory.require(2.0 * count * TraceBuilder.BYTES_PER_VIDEO, "the trace's ids");
    // While the table is small it quadruples, which saves most of the rehashing.
    int bits = slots.length < QUADRUPLE_BELOW ? 2 : 1;
    shift -= bits;
    slots = new int[Math.multiplyExact(slots.length, 1 << bits)];
    ids = Arrays.copyOf(ids, slots.length / SPARSENESS + 1);
    sizes = Arrays.copyOf(sizes, ids.length);
    int mask = slots.length - 1;
    for (int entry = 1; entry <= count; entry++) {
      int slot = home(ids[entry]);
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = entry;
    }
  }
}
