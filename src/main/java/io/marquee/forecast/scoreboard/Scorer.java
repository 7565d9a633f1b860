package io.marquee.forecast.scoreboard;

import io.marquee.estimate.Demand;
import io.marquee.estimate.PeriodCounts;
import io.marquee.estimate.Quickselect;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * Works out what a scope's rankings served in a period that has just closed. It visits each of the
 * scope's rows once.
 *
 * @param sizes of each video by its id, or a negative number if unknown
 */
public record Scorer(
    Demand demand,
    PeriodCounts counts,
    long period,
    Deliveries.ByVideo logged,
    ToLongFunction<String> sizes,
    int depth) {

  PeriodResult score(OpeningRanks ranks) {
    Int2DoubleMap views = viewsAt(ranks.scope());
    Int2DoubleMap bytes = bytesAt(ranks.scope(), views);
    Map<String, HitsByRank> byEstimator = new LinkedHashMap<>();
    ranks
        .byEstimator()
        .forEach((name, videos) -> byEstimator.put(name, hits(videos, views, bytes)));
    byEstimator.put(PeriodResult.BEST, hits(best(views, bytes), views, bytes));
    return new PeriodResult(
        views.values().doubleStream().sum(),
        bytes.values().doubleStream().sum(),
        byEstimator,
        bytes.isEmpty() ? HitsByRank.NONE : hits(best(bytes, views), views, bytes),
        ranks.mergeKeys());
  }

  private Int2DoubleMap viewsAt(int scope) {
    Int2DoubleOpenHashMap views = new Int2DoubleOpenHashMap(logged.untrackedViewsAt(scope));
    demand.forEachRow(
        scope,
        (row, video) -> {
          long requests = counts.requestsIn(row, period);
          if (requests > 0) {
            views.addTo(video, (double) requests);
          }
        });
    return views;
  }

  /** A video's bytes are those logged, or else its views times its size. */
  private Int2DoubleMap bytesAt(int scope, Int2DoubleMap views) {
    Int2DoubleMap bytes = new Int2DoubleOpenHashMap(logged.bytesAt(scope));
    // In the order of their numbers, which is that of their ids in memory.
    for (int video : views.keySet().intStream().sorted().toArray()) {
      long size = bytes.containsKey(video) ? 0 : sizes.applyAsLong(demand.videos().id(video));
      if (size > 0) {
        bytes.put(video, views.get(video) * (double) size);
      }
    }
    return bytes;
  }

  /** The videos with the most of one measure. The other settles ties, as their numbers must not. */
  private int[] best(Int2DoubleMap measure, Int2DoubleMap other) {
    double bar =
        measure.size() > depth ? Quickselect.largest(measure.values().toDoubleArray(), depth) : 0;
    int[] videos = measure.keySet().intStream().filter(each -> measure.get(each) >= bar).toArray();
    IntArrays.unstableSort(
        videos,
        (left, right) -> {
          int order = Double.compare(measure.get(right), measure.get(left));
          return order != 0 ? order : Double.compare(other.get(right), other.get(left));
        });
    return Arrays.copyOf(videos, Math.min(depth, videos.length));
  }

  private static HitsByRank hits(int[] videos, Int2DoubleMap views, Int2DoubleMap bytes) {
    return new HitsByRank(
        Arrays.stream(videos).mapToDouble(views::get).toArray(),
        Arrays.stream(videos).mapToDouble(bytes::get).toArray());
  }
}
