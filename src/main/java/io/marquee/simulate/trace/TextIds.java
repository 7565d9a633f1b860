package io.marquee.simulate.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.EventBatch;
import io.marquee.ingest.text.Bytes;
import io.marquee.job.MemoryBudget;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Numbers the video ids of batches in order of first sight, a stride of rows at a time.
 *
 * <p>An id's 64-bit hash finds a number in {@link NumericIds}, and the text kept under that number
 * confirms it. An id whose hash belongs to another is hashed again with the next seed. So no search
 * reads the text of its neighbours, and {@link #prefetch} can fetch all that a stride needs in
 * three passes. {@code IdTable} is smaller, and several times slower once it outgrows the cache.
 */
final class TextIds {
  /** The ids' UTF-8, end to end in pages. It outlives the index, as the trace's catalogue. */
  private static final class Texts {
    private static final int FIELD_BITS = 16;
    private static final int PAGE_BYTES = 1 << FIELD_BITS;

    private byte[][] pages = {new byte[PAGE_BYTES]};

    /** By number: the page, the start in it, and the length. */
    private long[] places = new long[NumericIds.STRIDE];

    private int count;
    private int lastPage;
    private int pageUsed;

    void add(byte[] text, int start, int length) {
      if (pageUsed + length >= PAGE_BYTES) {
        pages = ++lastPage < pages.length ? pages : Arrays.copyOf(pages, 2 * lastPage);
        pages[lastPage] = new byte[PAGE_BYTES];
        pageUsed = 0;
      }
      places = count < places.length ? places : Arrays.copyOf(places, 2 * count);
      places[count++] = ((long) lastPage << FIELD_BITS | pageUsed) << FIELD_BITS | length;
      System.arraycopy(text, start, pages[lastPage], pageUsed, length);
      pageUsed += length;
    }

    boolean matches(long place, byte[] text, int start, int end) {
      int from = start(place);
      return Arrays.equals(page(place), from, from + length(place), text, start, end);
    }

    String id(int number) {
      long place = places[number];
      return new String(page(place), start(place), length(place), UTF_8);
    }

    byte[] page(long place) {
      return pages[(int) (place >>> (2 * FIELD_BITS))];
    }

    static int start(long place) {
      return (int) (place >>> FIELD_BITS) & (PAGE_BYTES - 1);
    }

    static int length(long place) {
      return (int) place & (PAGE_BYTES - 1);
    }
  }

  private final NumericIds index;
  private final Texts texts = new Texts();
  private final long hashMask;

  // By row of the stride.
  private final long[] hashes = new long[NumericIds.STRIDE];
  private final int[] candidates = new int[NumericIds.STRIDE];
  private final long[] places = new long[NumericIds.STRIDE];
  private int firstRow;

  @SuppressWarnings("UnusedVariable") // Kept so that the compiler cannot drop the loads.
  private int prefetched;

  TextIds(MemoryBudget memory) {
    this(memory, -1);
  }

  /** With few bits in the mask, hashes collide. */
  TextIds(MemoryBudget memory, long hashMask) {
    this.index = new NumericIds(memory);
    this.hashMask = hashMask;
  }

  int size() {
    return texts.count;
  }

  /** The id of each number. */
  IntFunction<String> ids() {
    return texts::id;
  }

  /** Readies at most {@link NumericIds#STRIDE} rows. Only these can then be looked up. */
  void prefetch(EventBatch batch, int from, int to) {
    firstRow = from;
    hashAll(batch, to - from);
    index.findAtHome(hashes, 0, to - from, candidates, 0);
    findDisplaced(to - from);
    fetchTexts(to - from);
  }

  /** The number of the row's video. One that is new gets {@link NumericIds#ABSENT}, or is added. */
  int number(EventBatch batch, int row, boolean addIfNew) {
    int i = row - firstRow;
    return candidates[i] != NumericIds.ABSENT
            && texts.matches(
                places[i], batch.videoText(), batch.videoStart(row), batch.videoEnd(row))
        ? candidates[i]
        : search(batch, row, addIfNew);
  }

  private int search(EventBatch batch, int row, boolean addIfNew) {
    int start = batch.videoStart(row);
    int end = batch.videoEnd(row);
    long hash = hashes[row - firstRow];
    int number = index.find(hash);
    for (int seed = 1;
        number != NumericIds.ABSENT
            && !texts.matches(texts.places[number], batch.videoText(), start, end);
        seed++) {
      hash = Bytes.hashVideo(seed, batch, row) & hashMask;
      number = index.find(hash);
    }
    if (number != NumericIds.ABSENT || !addIfNew) {
      return number;
    }
    texts.add(batch.videoText(), start, end - start);
    return index.add(hash);
  }

  private void hashAll(EventBatch batch, int rows) {
    for (int i = 0; i < rows; i++) {
      hashes[i] = Bytes.hashVideo(0, batch, firstRow + i) & hashMask;
    }
  }

  private void findDisplaced(int rows) {
    for (int i = 0; i < rows; i++) {
      if (candidates[i] == NumericIds.ABSENT) {
        candidates[i] = index.find(hashes[i]);
      }
    }
  }

  private void fetchTexts(int rows) {
    for (int i = 0; i < rows; i++) {
      places[i] = texts.places[Math.max(0, candidates[i])];
    }
    int sum = 0;
    for (int i = 0; i < rows; i++) {
      byte[] page = texts.page(places[i]);
      int start = Texts.start(places[i]);
      sum += page[start] + page[start + Texts.length(places[i])];
    }
    prefetched += sum;
  }
}
