package io.marquee.guide;

import io.marquee.event.Micros;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The service's forecasts for one edge. Both horizons are given, and the edge's own traffic decides
 * how much each is worth.
 *
 * @param soon over the next period
 * @param later over the next day
 * @param validUntilMicros when to ask again
 */
public record Guidance(
    TitleShares soon, TitleShares later, long madeMicros, long validUntilMicros) {
  static final Guidance NONE = new Guidance(TitleShares.EMPTY, TitleShares.EMPTY, 0, 0);

  /** Guidance may be late by this many times its validity before the edge is left to itself. */
  private static final int GRACE = 3;

  /** Titles below those that the cache could hold are not worth a touch, so few more are listed. */
  private static final double DEPTH_FOR_A_TITLE_HELD = 1.25;

  private static final int SPARE_DEPTH = 16;

  /** Guidance holds until about this many views have come for each title that it lists. */
  private static final double VIEWS_A_TITLE = 0.25;

  private static final long MIN_VALID_MICROS = 5 * Micros.MINUTE;
  private static final long MAX_VALID_MICROS = Micros.HOUR;

  /** Titles with their shares of the edge's coming views, the largest first. */
  public static final class TitleShares {
    public static final TitleShares EMPTY = new TitleShares(new long[0], new float[0]);

    static final int UNLISTED = Integer.MAX_VALUE;

    private final long[] titles;
    private final float[] shares;
    private final Long2IntOpenHashMap ranks;

    public TitleShares(long[] titles, float[] shares) {
      this.titles = titles;
      this.shares = shares;
      this.ranks = new Long2IntOpenHashMap(titles.length);
      ranks.defaultReturnValue(UNLISTED);
      for (int rank = 0; rank < titles.length; rank++) {
        ranks.put(titles[rank], rank);
      }
    }

    /** From zero, or {@link #UNLISTED}. */
    int rank(long title) {
      return ranks.get(title);
    }

    /** A title that is not listed is taken to have half the share of the last that is. */
    double share(int rank) {
      return rank < shares.length
          ? shares[rank]
          : shares.length == 0 ? 0 : shares[shares.length - 1] / 2;
    }

    LongStream top(int count) {
      return Arrays.stream(titles).limit(count);
    }
  }

  /** How many titles to list for a cache that holds so many. */
  public static int depthFor(int titlesHeld) {
    return SPARE_DEPTH + (int) (DEPTH_FOR_A_TITLE_HELD * titlesHeld);
  }

  /** How long a list holds at an edge that expects views at this rate. */
  public static long validityMicros(int depth, double viewsAMicro) {
    double micros = viewsAMicro > 0 ? VIEWS_A_TITLE * depth / viewsAMicro : MAX_VALID_MICROS;
    return (long) Math.max(MIN_VALID_MICROS, Math.min(MAX_VALID_MICROS, micros));
  }

  boolean isStale(long nowMicros) {
    return nowMicros >= validUntilMicros + GRACE * (validUntilMicros - madeMicros);
  }
}
