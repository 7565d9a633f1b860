package io.marquee.estimate;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * An array of rows that is copied on write, a page and a row at a time.
 *
 * <p>A capture keeps this object, and the writer goes on with a {@link #successor} that shares its
 * pages. So a capture costs a pointer for every 64 rows, and then only what changes while it is
 * open. A page has 64 rows so that one word can mark those that have been copied.
 */
final class RowPages {
  /** Stands for no row, and can be prefetched like one. */
  static final long[] NONE = {0};

  private static final int PAGE_BITS = 6;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;
  private static final int PAGE_BYTES = 16 + PAGE_ROWS * Integer.BYTES;
  private static final long[][] EMPTY_PAGE = emptyPage(PAGE_ROWS);

  /** The words that the writer keeps for each page. First, the generation that made the page. */
  private static final int MADE_IN = 0;

  /** A bit for each row that is no older than the page. */
  private static final int FRESH = 1;

  /** A bit for each row that is newer than every lasting capture. */
  private static final int COUNTED = 2;

  private static final int MARKS = 3;

  private final Captures captures;
  private long[][][] pages;
  private long[] marks = LongArrays.EMPTY_ARRAY;

  RowPages(Captures captures, int length) {
    this.captures = captures;
    this.pages = new long[0][][];
    if (length > 0 && length < PAGE_ROWS) {
      pages = new long[][][] {emptyPage(length)};
    } else {
      growTo(length);
    }
  }

  private RowPages(RowPages captured) {
    this.captures = captured.captures;
    this.pages = captured.pages.clone();
    this.marks = captured.marks;
  }

  RowPages successor() {
    return new RowPages(this);
  }

  int length() {
    return pages.length == 1 ? pages[0].length : pages.length << PAGE_BITS;
  }

  /** For an array that was made empty, or with whole pages. */
  void growTo(int length) {
    int filled = pages.length;
    pages = Arrays.copyOf(pages, (length + PAGE_ROWS - 1) >> PAGE_BITS);
    Arrays.fill(pages, filled, pages.length, EMPTY_PAGE);
  }

  long[] get(int slot) {
    return pages[slot >> PAGE_BITS][slot & (PAGE_ROWS - 1)];
  }

  /** The row in a slot, which is first replaced by a copy if a capture may see it. */
  long[] getForUpdate(int slot) {
    long[] row = get(slot);
    if (row == NONE || !captures.isAnyOpen()) {
      return row;
    }
    int at = ownPage(slot >> PAGE_BITS);
    long bit = bitOf(slot);
    if ((marks[at + FRESH] & bit) != 0) {
      return row;
    }
    if ((marks[at + COUNTED] & bit) == 0) {
      captures.countCopy(Row.bytesOf(row));
    }
    long[] copy = row.clone();
    set(slot, copy);
    return copy;
  }

  /** Takes a row that no capture has seen. */
  void set(int slot, long[] row) {
    if (captures.isAnyOpen()) {
      int at = ownPage(slot >> PAGE_BITS);
      marks[at + FRESH] |= bitOf(slot);
      marks[at + COUNTED] |= bitOf(slot);
    }
    fill(slot, row);
  }

  /** Takes any row, into an array that no capture has seen. */
  @SuppressWarnings("ReferenceEquality")
  void fill(int slot, long[] row) {
    int page = slot >> PAGE_BITS;
    if (pages[page] == EMPTY_PAGE) {
      pages[page] = EMPTY_PAGE.clone();
    }
    pages[page][slot & (PAGE_ROWS - 1)] = row;
  }

  /** Copies a page if a capture may see it, and returns where its marks are. */
  private int ownPage(int page) {
    int at = page * MARKS;
    if (at >= marks.length) {
      marks = Arrays.copyOf(marks, pages.length * MARKS);
    }
    long madeIn = marks[at + MADE_IN];
    if (captures.sees(madeIn)) {
      pages[page] = pages[page].clone();
      marks[at + MADE_IN] = captures.generation();
      marks[at + FRESH] = 0;
      if (captures.isSeenByLasting(madeIn)) {
        marks[at + COUNTED] = 0;
        captures.countCopy(PAGE_BYTES);
      }
    }
    return at;
  }

  private static long bitOf(int slot) {
    return 1L << (slot & (PAGE_ROWS - 1));
  }

  private static long[][] emptyPage(int length) {
    long[][] page = new long[length][];
    Arrays.fill(page, NONE);
    return page;
  }
}
