package io.marquee.simulate.trace;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;

/**
 * Numbers 64-bit ids in order of first sight, in an open-addressed table.
 *
 * <p>The table outgrows the processor's cache, and a plain map would wait for main memory at each
 * id. So a slot holds its id beside its number, which makes a look-up one cache line, and {@link
 * #findAtHome} takes a stride of ids with no branch between them, so that their waits overlap. An
 * id takes 19 to 38 bytes.
 */
final class NumericIds {
  static final int ABSENT = -1;

  /** Ids fetched together: few enough that their slots are still in the cache when looked up. */
  static final int STRIDE = 256;

  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;
  private static final int FIRST_BITS = 13;
  private static final int QUADRUPLE_BELOW_BITS = 21;
  private static final int MAX_BITS = 29;

  /** A slot is the id's number plus one, or zero when free, and then the id's two halves. */
  private static final int SLOT_INTS = 3;

  /** Any fuller, and a search often runs on into a line that was not fetched. */
  private static final double MAX_LOAD = 0.625;

  private final MemoryBudget memory;
  private final int[] homes = new int[STRIDE];
  private final int[] fetched = new int[STRIDE];
  private int bits = FIRST_BITS;
  private int[] slots = new int[SLOT_INTS << FIRST_BITS];
  private int count;

  NumericIds(MemoryBudget memory) {
    this.memory = memory;
  }

  /**
   * Writes the number of each id that sits in its own slot, as most do, and {@link #ABSENT} for the
   * others, which need {@link #find}.
   */
  void findAtHome(long[] ids, int from, int to, int[] numbers, int offset) {
    locate(ids, from, to);
    fetch(to - from);
    compare(ids, from, to, numbers, offset);
  }

  private void locate(long[] ids, int from, int to) {
    for (int i = from; i < to; i++) {
      homes[i - from] = home(ids[i]);
    }
  }

  /** The shorter this loop is, the more of its loads are under way at once. */
  private void fetch(int length) {
    for (int i = 0; i < length; i++) {
      fetched[i] = slots[homes[i]];
    }
  }

  private void compare(long[] ids, int from, int to, int[] numbers, int offset) {
    for (int i = from; i < to; i++) {
      int slot = homes[i - from];
      long difference = idAt(slots, slot) ^ ids[i];
      numbers[offset + i] =
          (fetched[i - from] - 1) | (int) ((difference | -difference) >> (Long.SIZE - 1));
    }
  }

  /** The id's number, or {@link #ABSENT}. */
  int find(long id) {
    return slots[slotOf(id)] - 1;
  }

  /** Numbers an id that is absent. */
  int add(long id) {
    if (count >= MAX_LOAD * (1 << bits)) {
      grow();
    }
    put(id, ++count);
    return count - 1;
  }

  private void put(long id, int numberPlusOne) {
    int slot = slotOf(id);
    slots[slot] = numberPlusOne;
    slots[slot + 1] = (int) (id >>> Integer.SIZE);
    slots[slot + 2] = (int) id;
  }

  private int slotOf(long id) {
    int slot = home(id);
    while (idAt(slots, slot) != id && slots[slot] != 0) {
      slot = slot + SLOT_INTS == slots.length ? 0 : slot + SLOT_INTS;
    }
    return slot;
  }

  private static long idAt(int[] table, int slot) {
    return (long) table[slot + 1] << Integer.SIZE | Integer.toUnsignedLong(table[slot + 2]);
  }

  /** By the hash's high bits, so that growing writes the new table from front to back. */
  private int home(long id) {
    return SLOT_INTS * (int) (((id ^ (id >>> Integer.SIZE)) * GOLDEN_RATIO) >>> (Long.SIZE - bits));
  }

  private void grow() {
    memory.require(2.0 * count * TraceBuilder.BYTES_PER_VIDEO, "the trace's ids");
    if (bits == MAX_BITS) {
      throw new BadInputException("a trace may have at most " + count + " ids");
    }
    // While the table is small it quadruples, which saves most of the rehashing.
    bits += bits < QUADRUPLE_BELOW_BITS ? 2 : 1;
    int[] old = slots;
    slots = new int[SLOT_INTS << bits];
    for (int slot = 0; slot < old.length; slot += SLOT_INTS) {
      if (old[slot] != 0) {
        put(idAt(old, slot), old[slot]);
      }
    }
  }
}
