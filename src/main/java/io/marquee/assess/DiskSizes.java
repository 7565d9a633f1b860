package io.marquee.assess;

import io.marquee.simulate.measure.LruCurve;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.trace.TrafficTotals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The size of each edge's cache: as given, or else the one at which plain LRU has the hit ratio
 * that the edge reported, or else one that the log can fill.
 *
 * <p>One {@link LruCurve} gives the misses at every size, so fitting and the search for an
 * equivalent disk need no further replay. The shares are judgements, and not fitted to data.
 */
final class DiskSizes {
  static final String GIVEN = "given";
  static final String FITTED = "fitted";
  static final String ASSUMED = "assumed";

  /** Past this share of what the warm-up brought, the curve is flat and fits any larger size. */
  private static final double MOST_FITTED = 0.95;

  private static final double ASSUMED_SHARE = 0.25;
  private static final int MIN_SCORED_REQUESTS = 100;
  private static final double MAX_FACTOR = 1024;
  private static final double FACTOR_PRECISION = 0.001;

  private final LruCurve curve;
  private final List<TrafficTotals.Sum> scored;
  private final List<Long> bytes;
  private final String source;

  /** {@code scored} has each edge's traffic after the warm-up. */
  DiskSizes(LruCurve curve, List<TrafficTotals.Sum> scored, @Nullable Long given) {
    this.curve = curve;
    this.scored = scored;
    boolean fits =
        given == null
            && shareOfBytes(edge -> scored.get(edge).reportedByteHitRatio() != null) >= 0.5;
    source = given != null ? GIVEN : fits ? FITTED : ASSUMED;
    long common = given != null ? given : rounded(ASSUMED_SHARE * typicalWarmBytes());
    bytes =
        IntStream.range(0, scored.size())
            .mapToObj(edge -> fits ? fitted(edge, common) : common)
            .toList();
  }

  String source() {
    return source;
  }

  long at(int edge) {
    return bytes.get(edge);
  }

  Capacity times(long factor) {
    List<Long> each = bytes.stream().map(size -> size * factor).toList();
    return new Capacity("", Collections.max(each), true, each);
  }

  /**
   * Whether the warm-up filled a cache of so many times the edge's size, and left some to score.
   */
  boolean isFilled(int edge, double factor) {
    double most = curve.warmBytes(edge) * (source.equals(FITTED) ? MOST_FITTED : 1);
    return (double) at(edge) * factor <= most && scored.get(edge).requests() >= MIN_SCORED_REQUESTS;
  }

  /** Whether that holds for the edges that send most of the bytes. */
  boolean areFilled(double factor) {
    return shareOfBytes(edge -> isFilled(edge, factor)) >= 0.5;
  }

  /** The largest size that the warm-up filled at edges that send half of the bytes. */
  double typicalWarmBytes() {
    double sent = 0;
    List<Integer> edges =
        IntStream.range(0, scored.size())
            .boxed()
            .sorted(Comparator.comparingDouble(edge -> -curve.warmBytes(edge)))
            .toList();
    double half = scored.stream().mapToDouble(TrafficTotals.Sum::bytes).sum() / 2;
    for (int edge : edges) {
      sent += scored.get(edge).bytes();
      if (sent >= half) {
        return curve.warmBytes(edge);
      }
    }
    return 0;
  }

  /**
   * By what factor every disk must grow for plain LRU to fetch this share less. It stops at the
   * largest that the log fills, since the curve understates what any larger would save.
   */
  double factorToSave(double share) {
    double target = (1 - share) * originBytes(1);
    double low = 1;
    double high = MAX_FACTOR;
    while (high - low > FACTOR_PRECISION) {
      double middle = (low + high) / 2;
      if (areFilled(middle) && originBytes(middle) > target) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  long totalBytes() {
    return bytes.stream().mapToLong(Long::longValue).sum();
  }

  private double originBytes(double factor) {
    return IntStream.range(0, bytes.size())
        .mapToDouble(edge -> curve.originBytesAt(edge, (double) at(edge) * factor))
        .sum();
  }

  private long fitted(int edge, long otherwise) {
    Double reported = scored.get(edge).reportedByteHitRatio();
    if (reported == null) {
      return otherwise;
    }
    double missed = (1 - reported) * scored.get(edge).bytes();
    double[] sizes = curve.sizes();
    for (int i = 0; i < sizes.length; i++) {
      double here = curve.misses(edge, i).sentBytes();
      if (here <= missed) {
        double before = i == 0 ? here : curve.misses(edge, i - 1).sentBytes();
        double back = before > here ? (missed - here) / (before - here) : 0;
        return (long) Math.ceil(sizes[i] - back * (sizes[i] - sizes[Math.max(0, i - 1)]));
      }
    }
    return (long) sizes[sizes.length - 1];
  }

  private double shareOfBytes(IntPredicate test) {
    double all = scored.stream().mapToDouble(TrafficTotals.Sum::bytes).sum();
    return IntStream.range(0, scored.size())
            .filter(test)
            .mapToDouble(edge -> scored.get(edge).bytes())
            .sum()
        / all;
  }

  /** To one significant figure, so that nobody takes it for a measurement. */
  private static long rounded(double size) {
    return Math.max(1, new BigDecimal(size).round(new MathContext(1)).longValue());
  }
}
