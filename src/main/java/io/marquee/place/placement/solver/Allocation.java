package io.marquee.place.placement.solver;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What each cache holds. Fractions are kept in billionths and room is counted exactly, so no
 * rounding in a policy can overfill a cache. Not thread-safe.
 */
public final class Allocation {
  private static final int DIGITS = 9;
  private static final double WHOLE = 1e9;

  private final PlacementProblem problem;
  private final Int2IntMap[] billionths;
  private final BigDecimal[] free;

  public Allocation(PlacementProblem problem) {
    this.problem = problem;
    billionths = new Int2IntMap[problem.caches.size()];
    free = new BigDecimal[billionths.length];
    Arrays.setAll(billionths, cache -> new Int2IntOpenHashMap());
    Arrays.setAll(free, cache -> BigDecimal.valueOf(problem.capacity(cache)));
  }

  /** Raises a cache's share of a video to {@code fraction}, or as near as its room allows. */
  void raise(int cache, int video, double fraction) {
    int held = billionths[cache].get(video);
    BigDecimal weight = BigDecimal.valueOf(problem.weightOf(cache, video));
    BigDecimal more = BigDecimal.valueOf(toBillionths(fraction) - held, DIGITS);
    if (more.multiply(weight).compareTo(free[cache]) > 0) {
      more = free[cache].divide(weight, DIGITS, RoundingMode.DOWN);
    }
    if (more.signum() > 0) {
      billionths[cache].put(video, held + more.movePointRight(DIGITS).intValueExact());
      free[cache] = free[cache].subtract(more.multiply(weight));
    }
  }

  void raise(int slot, double fraction) {
    raise(problem.cacheOfSlot[slot], problem.videoOfSlot[slot], fraction);
  }

  /** Whether a cache that has none of a video has room for this much of it. */
  boolean fits(int cache, int video, double fraction) {
    BigDecimal share = BigDecimal.valueOf(toBillionths(fraction), DIGITS);
    BigDecimal weight = BigDecimal.valueOf(problem.weightOf(cache, video));
    return share.multiply(weight).compareTo(free[cache]) <= 0;
  }

  public double fraction(int cache, int video) {
    return billionths[cache].get(video) / WHOLE;
  }

  /** The videos of which a cache holds any part, in no particular order. */
  public int[] videosIn(int cache) {
    return billionths[cache].keySet().toIntArray();
  }

  double free(int cache) {
    return free[cache].doubleValue();
  }

  public double used(int cache) {
    return BigDecimal.valueOf(problem.capacity(cache)).subtract(free[cache]).doubleValue();
  }

  /** The room each cache has left for whole copies. */
  long[] wholeRoom() {
    return Arrays.stream(free).mapToLong(BigDecimal::longValue).toArray();
  }

  /** Each video's copies over all caches, fractions summed. */
  public double[] copies() {
    double[] copies = new double[problem.videos.size()];
    for (Int2IntMap cache : billionths) {
      cache.int2IntEntrySet().forEach(held -> copies[held.getIntKey()] += held.getIntValue());
    }
    return Arrays.stream(copies).map(sum -> sum / WHOLE).toArray();
  }

  /** The videos of which some cache holds only a part. */
  public BitSet splitVideos() {
    BitSet split = new BitSet();
    for (Int2IntMap cache : billionths) {
      cache.int2IntEntrySet().stream()
          .filter(held -> held.getIntValue() < WHOLE)
          .forEach(held -> split.set(held.getIntKey()));
    }
    return split;
  }

  public double[] bySlot() {
    double[] fractions = new double[problem.slots()];
    Arrays.setAll(
        fractions, slot -> fraction(problem.cacheOfSlot[slot], problem.videoOfSlot[slot]));
    return fractions;
  }

  public double served() {
    return problem.served(bySlot());
  }

  /** Rounds down, so that six sixths fit in one, but forgives the error of a double. */
  private static long toBillionths(double fraction) {
    return (long) (fraction * WHOLE + 0.1);
  }
}
