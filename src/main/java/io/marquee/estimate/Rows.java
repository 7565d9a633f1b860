package io.marquee.estimate;

import java.util.Arrays;

/**
 * Rows, numbered from zero. They lie side by side in pages, so one row is a few adjacent cache
 * lines, there is no object per video, and growth never copies the state.
 */
final class Rows {
  private static final int PAGE_BITS = 9;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;

  private final int wordsPerRow;
  private final int arraysPerRow;
  private long[][] wordPages = new long[1][];
  private long[][][] arrayPages = new long[1][][];
  private int size;

  Rows(Layout layout) {
    this.wordsPerRow = layout.words();
    this.arraysPerRow = layout.arrays();
  }

  int size() {
    return size;
  }

  Row get(int number) {
    int page = number >>> PAGE_BITS;
    int place = number & (PAGE_ROWS - 1);
    return new Row(wordPages[page], place * wordsPerRow, arrayPages[page], place * arraysPerRow);
  }

  /** Adds an empty row and returns its number. */
  int add() {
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

  /** Adds a deep copy of a row and returns its number. */
  int addCopy(Row original) {
    int number = add();
    Row copy = get(number);
    for (int column = 0; column < wordsPerRow; column++) {
      copy.setLong(column, original.getLong(column));
    }
    for (int slot = 0; slot < arraysPerRow; slot++) {
      long[] array = original.getArray(slot);
      if (array != null) {
        copy.setArray(slot, array.clone());
      }
    }
    return number;
  }
}
