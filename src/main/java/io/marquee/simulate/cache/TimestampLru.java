package io.marquee.simulate.cache;

import java.util.Arrays;

/**
 * LRU for a capacity in videos, with no queue and no branch on hit or miss, which the processor
 * could not predict.
 *
 * <p>Each request stamps its video with the next number. The cache is the videos whose stamps are
 * at or above a line, so to evict is to move the line past the first stamp that is still some
 * video's latest. Without sizes there is no need to know whose it is. It takes four bytes a video
 * and a bit a request, and the line passes each stamp once.
 */
final class TimestampLru implements Cache {
  private static final int WORD_SHIFT = 6;

  private final CacheSpace space;

  /** By key; zero for never. */
  private final int[] stamps;

  /** A bit for each stamp, set once its video has a later one. */
  private long[] superseded = new long[1];

  private int latest;
  private int line = 1;

  /** Serves at most {@link Integer#MAX_VALUE} requests. */
  TimestampLru(CacheSpace space) {
    this.space = space;
    this.stamps = new int[space.keyCount()];
  }

  @Override
  public boolean request(int key, int row) {
    int previous = stamps[key];
    stamps[key] = ++latest;
    if (latest >>> WORD_SHIFT == superseded.length) {
      superseded = Arrays.copyOf(superseded, 2 * superseded.length);
    }
    int misses = (previous - line) >>> (Integer.SIZE - 1);
    // Below the line no bit is read again, so a miss sets that of stamp zero, which is always near.
    int dropped = previous & (misses - 1);
    superseded[dropped >>> WORD_SHIFT] |= 1L << dropped;
    if (space.free() == 0) {
      line = oldestHeld() + misses;
      space.exchange(misses);
    } else if (misses == 1) {
      space.store(key);
    }
    return misses == 0;
  }

  @Override
  public int prefetch(int key) {
    return stamps[key];
  }

  private int oldestHeld() {
    int word = line >>> WORD_SHIFT;
    long current = ~superseded[word] & (-1L << line);
    while (current == 0) {
      current = ~superseded[++word];
    }
    return (word << WORD_SHIFT) + Long.numberOfTrailingZeros(current);
  }
}
