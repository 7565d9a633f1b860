package io.marquee.estimate;

/** Brings a group of rows into the processor's cache, with loads that can overlap. */
final class Prefetcher {
  /** Few enough rows that the first are still in the cache when the last have been fetched. */
  static final int GROUP = 64;

  private static final int WORDS_A_LINE = 8;

  /** Of a longer row, an event touches too small a share for fetching it all to pay. */
  private static final int MOST_WORDS = 64;

  @SuppressWarnings("UnusedVariable") // Kept so that the compiler cannot drop the loads.
  private long fetched;

  void fetch(long[][] rows, int count) {
    fetchHeads(rows, count, MOST_WORDS);
  }

  void fetchHeads(long[][] rows, int count, int mostWords) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += rows[i][0];
    }
    for (int i = 0; i < count; i++) {
      long[] words = rows[i];
      for (int word = Math.min(words.length, mostWords) - 1; word > 0; word -= WORDS_A_LINE) {
        sum += words[word];
      }
    }
    fetched += sum;
  }

  /** Takes the meaningless result of loads made elsewhere. */
  void keep(long loaded) {
    fetched += loaded;
  }
}
