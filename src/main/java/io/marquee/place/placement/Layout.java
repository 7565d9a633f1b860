package io.marquee.place.placement;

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
final class Layout {
  private static final int DIGITS = 9;
  private static final double WHOLE = 1e9;

  private final Network network;
  private final Int2IntMap[] billionths;
  private final BigDecimal[] free;

  Layout(Network network) {
    this.network = network;
    billionths = new Int2IntMap[network.caches.size()];
    free = new BigDecimal[billionths.length];
    Arrays.setAll(billionths, cache -> new Int2IntOpenHashMap());
    Arrays.setAll(free, cache -> BigDecimal.valueOf(network.capacity(cache)));
  }

  /** Raises a cache's share of a video to {@code fraction}, or as near as its room allows. */
  void raise(int cache, int video, double fraction) {
    int held = billionths[cache].get(video);
    BigDecimal weight = BigDecimal.valueOf(network.weightOf(cache, video));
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
    raise(network.cacheOfSlot[slot], network.videoOfSlot[slot], fraction);
  }

  /** Whether a cache that has none of a video has room for this much of it. */
  boolean fits(int cache, int video, double fraction) {
    BigDecimal share = BigDecimal.valueOf(toBillionths(fraction), DIGITS);
    BigDecimal weight = BigDecimal.valueOf(network.weightOf(cache, video));
    return share.multiply(weight).compareTo(free[cache]) <= 0;
  }

  double fraction(int cache, int video) {
    return billionths[cache].get(video) / WHOLE;
  }

  /** The videos of which a cache holds any part, in no particular order. */
  int[] videosIn(int cache) {
    return billionths[cache].keySet().toIntArray();
  }

  double free(int cache) {
    return free[cache].doubleValue();
  }

  double used(int cache) {
    return BigDecimal.valueOf(network.capacity(cache)).subtract(free[cache]).doubleValue();
  }

  /** The room each cache has left for whole copies. */
  long[] wholeRoom() {
    return Arrays.stream(free).mapToLong(BigDecimal::longValue).toArray();
  }

  /** Each video's copies over all caches, fractions summed. */
  double[] copies() {
    double[] copies = new double[network.videos.size()];
    for (Int2IntMap cache : billionths) {
      cache.int2IntEntrySet().forEach(held -> copies[held.getIntKey()] += held.getIntValue());
    }
    return Arrays.stream(copies).map(sum -> sum / WHOLE).toArray();
  }

  /** The videos of which some cache holds only a part. */
  BitSet splitVideos() {
    BitSet split = new BitSet();
    for (Int2IntMap cache : billionths) {
      cache.int2IntEntrySet().stream()
          .filter(held -> held.getIntValue() < WHOLE)
          .forEach(held -> split.set(held.getIntKey()));
    }
    return split;
  }

  double[] bySlot() {
    double[] fractions = new double[network.slots()];
    Arrays.setAll(
        fractions, slot -> fraction(network.cacheOfSlot[slot], network.videoOfSlot[slot]));
    return fractions;
  }

  double served() {
    return network.served(bySlot());
  }

  /** Rounds down, so that six sixths fit in one, but forgives the error of a double. */
  private static long toBillionths(double fraction) {
    return (long) (fraction * WHOLE + 0.1);
  }
}
