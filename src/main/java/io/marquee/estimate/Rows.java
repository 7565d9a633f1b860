package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rows, numbered from zero. They lie side by side in pages, so one row is a few adjacent cache
 * lines, there is no object per video, and growth never copies the state.
 */
final class Rows {
  /** Few enough rows that the first are still in the cache when the last have been fetched. */
  static final int PREFETCH_GROUP = 64;

  private static final int ARRAY_HEADER_BYTES = 16;
  private static final int PAGE_BITS = 10;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;

  private final int wordsPerRow;
  private final int arraysPerRow;
  private long[][] wordPages = new long[1][];
  private long[][][] arrayPages = new long[1][][];
  private final IntArrayList free = new IntArrayList();
  private int size;
  private long arrayBytes;

  @SuppressWarnings("UnusedVariable") // Kept so that the compiler cannot drop the loads.
  private long prefetched;

  Rows(Layout layout) {
    this.wordsPerRow = layout.words();
    this.arraysPerRow = layout.arrays();
  }

  /** The rows in use. */
  int count() {
    return size - free.size();
  }

  /** The heap that the rows in use take, with their arrays. */
  long memoryBytes() {
    return count() * ((long) wordsPerRow * Long.BYTES + (long) arraysPerRow * Integer.BYTES)
        + arrayBytes;
  }

  Row get(int number) {
    int page = number >>> PAGE_BITS;
    int place = number & (PAGE_ROWS - 1);
    return new Row(
        this, wordPages[page], place * wordsPerRow, arrayPages[page], place * arraysPerRow);
  }

  /** Brings some rows into the processor's cache, with loads that can overlap. */
  void prefetchWords(int[] numbers, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      Row row = get(numbers[i]);
      sum += row.getLong(0) + row.getLong(wordsPerRow / 2) + row.getLong(wordsPerRow - 1);
    }
    prefetched += sum;
  }

  /** The same for their arrays too, a link of the chain at a time. */
  void prefetch(int[] numbers, int count) {
    prefetchWords(numbers, count);
    long sum = 0;
    for (int i = 0; i < count && arraysPerRow > 0; i++) {
      sum += get(numbers[i]).getArray(0) == null ? 0 : 1;
    }
    for (int slot = 0; slot < arraysPerRow; slot++) {
      for (int i = 0; i < count; i++) {
        long[] array = get(numbers[i]).getArray(slot);
        sum += array == null ? 0 : array[0];
      }
      for (int i = 0; i < count; i++) {
        long[] array = get(numbers[i]).getArray(slot);
        sum += array == null ? 0 : array[array.length / 2] + array[array.length - 1];
      }
    }
    prefetched += sum;
  }

  /** Adds an empty row and returns its number. */
  int add() {
    if (!free.isEmpty()) {
      return free.popInt();
    }
    if (size % PAGE_ROWS == 0) {
      int page = size >>> PAGE_BITS;
      if (page == wordPages.length) {
        wordPages = Arrays.copyOf(wordPages, page * 2);
        arrayPages = Arrays.copyOf(arrayPages, page * 2);
      }
      wordPages[page] = new long[PAGE_ROWS * wordsPerRow];
      arrayPages[page] = new long[PAGE_ROWS * arraysPerRow][];
    }
    return size++;
  }

  void copy(Row original, Row copy) {
    for (int column = 0; column < wordsPerRow; column++) {
      copy.setLong(column, original.getLong(column));
    }
    for (int slot = 0; slot < arraysPerRow; slot++) {
      long[] array = original.getArray(slot);
      if (array != null) {
        copy.setArray(slot, array.clone());
      }
    }
  }

  /** Empties a row, for its number to be used again. */
  void remove(int number) {
    Row row = get(number);
    for (int column = 0; column < wordsPerRow; column++) {
      row.setLong(column, 0);
    }
    for (int slot = 0; slot < arraysPerRow; slot++) {
      row.setArray(slot, null);
    }
    free.push(number);
  }

  void replacing(long @Nullable [] before, long @Nullable [] after) {
    arrayBytes += bytesOf(after) - bytesOf(before);
  }

  private static long bytesOf(long @Nullable [] array) {
    return array == null ? 0 : ARRAY_HEADER_BYTES + (long) array.length * Long.BYTES;
  }
}
