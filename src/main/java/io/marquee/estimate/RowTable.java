package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/**
 * Rows by the index of their video. A table with a good share of the videos is a plain array, which
 * is both smaller and quicker than the hash table that serves a sparse one.
 */
final class RowTable {
  /** Stands for no row, and can be prefetched like one. */
  static final long[] NONE = {0};

  private static final int SPARSEST_ARRAY = 8;
  private static final int DENSEST_MAP = 4;

  private long[][] array = {};
  private Int2ObjectOpenHashMap<long[]> map = emptyMap();
  private boolean dense = true;
  private int size;
  private int bound;

  int size() {
    return size;
  }

  /** The row, or {@link #NONE}. */
  long[] get(int index) {
    if (dense) {
      return index < array.length ? array[index] : NONE;
    }
    return map.get(index);
  }

  void add(int index, long[] row) {
    size++;
    bound = Math.max(bound, index + 1);
    if (dense ? size < bound / SPARSEST_ARRAY : size > bound / DENSEST_MAP) {
      switchForm();
    }
    replace(index, row);
  }

  void replace(int index, long[] row) {
    if (!dense) {
      map.put(index, row);
      return;
    }
    if (index >= array.length) {
      int filled = array.length;
      array = Arrays.copyOf(array, Math.max(bound, filled + filled / 4));
      Arrays.fill(array, filled, array.length, NONE);
    }
    array[index] = row;
  }

  /** Takes out a row that is there. */
  long[] remove(int index) {
    size--;
    if (!dense) {
      return map.remove(index);
    }
    long[] row = array[index];
    array[index] = NONE;
    return row;
  }

  void forEach(ObjIntConsumer<long[]> action) {
    for (int index = 0; index < array.length; index++) {
      if (array[index] != NONE) {
        action.accept(array[index], index);
      }
    }
    map.int2ObjectEntrySet().fastForEach(each -> action.accept(each.getValue(), each.getIntKey()));
  }

  private void switchForm() {
    RowTable old = new RowTable();
    old.array = array;
    old.map = map;
    array = new long[0][];
    map = emptyMap();
    dense = !dense;
    old.forEach((row, index) -> replace(index, row));
  }

  private static Int2ObjectOpenHashMap<long[]> emptyMap() {
    Int2ObjectOpenHashMap<long[]> map = new Int2ObjectOpenHashMap<>(0);
    map.defaultReturnValue(NONE);
    return map;
  }
}
