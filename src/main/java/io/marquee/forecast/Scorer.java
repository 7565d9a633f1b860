package io.marquee.forecast;

import io.marquee.estimate.Demand;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** Works out what a scope's picks earned in a period that has just closed. */
record Scorer(
    Demand demand,
    PeriodCounts counts,
    Deliveries deliveries,
    int depth,
    ToLongFunction<String> sizes) {
  PeriodResult score(Picks picks, long period) {
    Int2ObjectMap<Traffic> traffic = trafficIn(period, picks.scope());
    Map<String, Earnings> byEstimator = new LinkedHashMap<>();
    picks
        .byEstimator()
        .forEach(
            (name, videos) ->
                byEstimator.put(
                    name,
                    new Earnings(
                        Arrays.stream(videos)
                            .mapToObj(video -> traffic.getOrDefault(video, Traffic.NONE))
                            .toList())));
    byEstimator.put(Scoreboard.BEST, best(traffic, Traffic::views));
    Traffic total = traffic.values().stream().reduce(Traffic.NONE, Traffic::plus);
    return new PeriodResult(
        total,
        byEstimator,
        total.bytes() > 0 ? best(traffic, Traffic::bytes) : new Earnings(List.of()),
        picks.merits());
  }

  /** A video's bytes are those logged, or else its views times its size. */
  private Int2ObjectMap<Traffic> trafficIn(long period, int scope) {
    Int2ObjectMap<Traffic> traffic = new Int2ObjectOpenHashMap<>();
    IntToDoubleFunction logged = deliveries.bytesIn(period, scope);
    demand.forEachRow(
        scope,
        (row, video) -> {
          double views = (double) counts.requestsIn(row, period);
          double bytes = logged.applyAsDouble(video);
          if (views > 0 && bytes == 0) {
            bytes = views * (double) Math.max(0, sizes.applyAsLong(demand.videos().id(video)));
          }
          if (views > 0 || bytes > 0) {
            traffic.put(video, new Traffic(views, bytes));
          }
        });
    return traffic;
  }

  private Earnings best(Int2ObjectMap<Traffic> traffic, ToDoubleFunction<Traffic> measure) {
    Comparator<Traffic> mostFirst = Comparator.comparingDouble(measure).reversed();
    return new Earnings(traffic.values().stream().sorted(mostFirst).limit(depth).toList());
  }
}
