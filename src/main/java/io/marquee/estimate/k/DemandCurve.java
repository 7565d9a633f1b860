package io.marquee.estimate.k;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Steady demand by rank, as seen by a cache of {@code c} videos. Ranks of nearly equal demand are
 * grouped, so a billion videos take a few thousand groups.
 */
public final class DemandCurve {
  /**
   * A group's width as a share of its rank: fine where ranks compete for the cache, else coarse.
   */
  private static final double NEAR_WIDTH = 0.01;

  private static final double FAR_WIDTH = 0.05;

  /** So many videos, each with this share of all requests. */
  record Group(long videos, double share) {}

  private final int c;
  private final long videos;
  private final @Nullable Double slope;
  private final List<Group> groups = new ArrayList<>();
  private double perfectHitRatio;
  private double shareAtC;

  /** {@code meanDemand} is over the ranks from its first argument to its second, both included. */
  private DemandCurve(
      int c, long videos, @Nullable Double slope, ToDoubleBiFunction<Long, Long> meanDemand) {
    this.c = c;
    this.videos = videos;
    this.slope = slope;
    double total = 0;
    for (long first = 1; first <= videos; ) {
      double width = first > c / 4 && first < 4L * c ? NEAR_WIDTH : FAR_WIDTH;
      long last =
          Math.min(first + (long) (first * width), first <= c ? Math.min(c, videos) : videos);
      Group group = new Group(last - first + 1, meanDemand.applyAsDouble(first, last));
      groups.add(group);
      total += group.videos() * group.share();
      if (last <= c) {
        perfectHitRatio = total;
        shareAtC = meanDemand.applyAsDouble(last, last);
      }
      first = last + 1;
    }
    double sum = total;
    groups.replaceAll(group -> new Group(group.videos(), group.share() / sum));
    perfectHitRatio /= sum;
    shareAtC /= sum;
  }

  /** Demand in proportion to rank^-alpha. */
  public static DemandCurve zipf(int c, long videos, double alpha) {
    return new DemandCurve(
        c, videos, alpha, (first, last) -> Math.pow((first + last) / 2.0, -alpha));
  }

  /** Demand in proportion to measured requests: one positive number a video, in any order. */
  public static DemandCurve measured(int c, double[] requests) {
    double[] sorted =
        Arrays.stream(requests).map(each -> -each).sorted().map(each -> -each).toArray();
    return new DemandCurve(
        c,
        sorted.length,
        slopeNear(c, sorted),
        (first, last) ->
            Arrays.stream(sorted, first.intValue() - 1, last.intValue()).average().orElseThrow());
  }

  /**
   * The Zipf exponent that fits ranks c/2 to 2c. Neighbouring counts tie or differ by chance, so
   * the measured ratio of ranks c and c + 1 says nothing about their rates.
   */
  private static @Nullable Double slopeNear(int c, double[] sorted) {
    if (sorted.length <= c) {
      return null;
    }
    int first = Math.max(1, c / 2);
    int last = (int) Math.min(sorted.length, 2L * c);
    double meanLogRank = 0;
    for (int rank = first; rank <= last; rank++) {
      meanLogRank += Math.log(rank) / (last - first + 1);
    }
    double covariance = 0;
    double variance = 0;
    for (int rank = first; rank <= last; rank++) {
      double deviation = Math.log(rank) - meanLogRank;
      covariance += deviation * Math.log(sorted[first - 1] / sorted[rank - 1]);
      variance += deviation * deviation;
    }
    return covariance / variance;
  }

  public int c() {
    return c;
  }

  public long videos() {
    return videos;
  }

  /** The Zipf exponent around rank c, or null if the cache holds every video. */
  public @Nullable Double slope() {
    return slope;
  }

  /** The share of all requests that go to the video at rank c, or the last if there are fewer. */
  public double shareAtC() {
    return shareAtC;
  }

  /** The hit ratio of a cache that holds the true top c. */
  double perfectHitRatio() {
    return perfectHitRatio;
  }

  /** How many times as popular rank c is as rank c + 1. */
  double ratioAtC() {
    return slope == null ? 1 : Math.pow((c + 1.0) / c, slope);
  }

  List<Group> groups() {
    return groups;
  }
}
