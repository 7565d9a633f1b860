package io.marquee.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/**
 * Rows by the index of their video. A table with a good share of the videos is a plain array, which
 * is both smaller and quicker than the open-addressed hash table that serves a sparse one.
 *
 * <p>A captured table shares its keys with its successors. They only ever fill empty slots, where
 * the captured pages have no row; rows are removed by building the table anew.
 */
final class RowTable {
  static final long[] NONE = RowPages.NONE;

  private static final int SPARSEST_ARRAY = 8;
  private static final int DENSEST_MAP = 4;
  private static final float FULLEST_MAP = 0.75f;

  private final Captures captures;
  private final long madeIn;
  private RowPages rows;

  /** Each slot's index plus one, or zero if it is empty. A plain array has none. */
  private int[] keys = IntArrays.EMPTY_ARRAY;

  private int size;
  private int bound;

  RowTable(Captures captures) {
    this(captures, new RowPages(captures, 0));
  }

  private RowTable(Captures captures, RowPages rows) {
    this.captures = captures;
    this.madeIn = captures.generation();
    this.rows = rows;
  }

  /** Whether a capture may see this table, so that only its {@link #successor} may change. */
  boolean isCaptured() {
    return captures.sees(madeIn);
  }

  RowTable successor() {
    RowTable next = new RowTable(captures, rows.successor());
    next.keys = keys;
    next.size = size;
    next.bound = bound;
    return next;
  }

  int size() {
    return size;
  }

  /** The row, or {@link #NONE}. */
  long[] get(int index) {
    return index < bound ? rows.get(slotOf(index)) : NONE;
  }

  /** The same, as an array that no capture sees. */
  long[] getForUpdate(int index) {
    return index < bound ? rows.getForUpdate(slotOf(index)) : NONE;
  }

  /** Takes a row that no capture has seen, as {@link #replace} does. */
  void add(int index, long[] row) {
    size++;
    bound = Math.max(bound, index + 1);
    if (isArray()
        ? size < bound / SPARSEST_ARRAY
        : size > bound / DENSEST_MAP || size > keys.length * FULLEST_MAP) {
      rebuild(each -> false);
    } else if (isArray() && bound > rows.length()) {
      rows.growTo(Math.max(bound, rows.length() + rows.length() / 4));
    }
    rows.set(claim(index), row);
  }

  void replace(int index, long[] row) {
    rows.set(slotOf(index), row);
  }

  /** Takes out the rows whose indexes are {@code dropped}, having shown each to {@code leaving}. */
  void removeIf(IntPredicate dropped, ObjIntConsumer<long[]> leaving) {
    int before = size;
    forEach(
        (row, index) -> {
          if (dropped.test(index)) {
            size--;
            captures.countCopy(Row.bytesOf(row));
            leaving.accept(row, index);
          }
        });
    if (size < before) {
      rebuild(dropped);
    }
  }

  void forEach(ObjIntConsumer<long[]> action) {
    forEach(rows, keys, action);
  }

  /** In an array, that is the videos last added first. */
  void forEachBackwards(ObjIntConsumer<long[]> action) {
    for (int slot = rows.length() - 1; slot >= 0; slot--) {
      visit(rows, keys, slot, action);
    }
  }

  private static void forEach(RowPages rows, int[] keys, ObjIntConsumer<long[]> action) {
    for (int slot = 0; slot < rows.length(); slot++) {
      visit(rows, keys, slot, action);
    }
  }

  private static void visit(RowPages rows, int[] keys, int slot, ObjIntConsumer<long[]> action) {
    long[] row = rows.get(slot);
    if (row != NONE) {
      action.accept(row, keys.length == 0 ? slot : keys[slot] - 1);
    }
  }

  private boolean isArray() {
    return keys.length == 0;
  }

  /** The slot that holds an index, or else the empty one where it belongs. */
  private int slotOf(int index) {
    if (isArray()) {
      return index;
    }
    int mask = keys.length - 1;
    // Salted, or rows read from a snapshot in slot order would pile up in a smaller table.
    int slot = HashCommon.murmurHash3(index + mask) & mask;
    for (int key = keys[slot]; key != 0 && key != index + 1; key = keys[slot]) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private int claim(int index) {
    int slot = slotOf(index);
    if (!isArray()) {
      keys[slot] = index + 1;
    }
    return slot;
  }

  private void rebuild(IntPredicate dropped) {
    RowPages oldRows = rows;
    int[] oldKeys = keys;
    if (isArray() ? size >= bound / SPARSEST_ARRAY : size > bound / DENSEST_MAP) {
      keys = IntArrays.EMPTY_ARRAY;
      rows = new RowPages(captures, 0);
      rows.growTo(bound);
    } else {
      keys = new int[HashCommon.arraySize(size + 1, FULLEST_MAP)];
      rows = new RowPages(captures, keys.length);
    }
    forEach(
        oldRows,
        oldKeys,
        (row, index) -> {
          if (!dropped.test(index)) {
            rows.fill(claim(index), row);
          }
        });
  }
}
