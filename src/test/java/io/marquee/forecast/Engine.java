package io.marquee.forecast;

import io.marquee.estimate.Demand;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.store.Ranking;
import java.util.List;

/** One estimator in an engine of its own, spoken to in ids and seconds. */
final class Engine {
  /** 2026-01-01, 00:00 UTC. */
  static final long START = 1_767_225_600L * Micros.SECOND;

  final Popularity popularity;
  private final Ranker ranker;

  Engine(String spec, int shards) {
    this(spec, Tuning.DEFAULT, shards);
  }

  Engine(String spec, Tuning tuning, int shards) {
    popularity = new Popularity(List.of(spec), tuning, shards);
    ranker = popularity.ranker(spec);
  }

  Engine(String spec) {
    this(spec, 1);
  }

  static long second(double second) {
    return START + Math.round(second * Micros.SECOND);
  }

  /** One request at each of the given seconds after the start. */
  Engine request(String video, double... seconds) {
    for (double second : seconds) {
      repeat(video, second, 1);
    }
    return this;
  }

  Engine repeat(String video, double second, long count) {
    return record(List.of(new Event(second(second), video, "edge", count)));
  }

  Engine record(List<Event> events) {
    popularity.record(EventBatch.of(events));
    return this;
  }

  /** The fleet's whole ranking, at so many seconds after the start. */
  List<Ranking.Item> at(double second) {
    return top(null, 1000, second(second));
  }

  List<Ranking.Item> top(String node, int c, long at) {
    return top(node, c, at, 30 * Micros.MINUTE);
  }

  List<Ranking.Item> top(String node, int c, long at, long horizon) {
    Demand demand = popularity.demand();
    int scope = node == null ? Demand.FLEET : demand.internNode(node);
    return ranker.top(scope, c, at, horizon).stream()
        .map(
            entry -> {
              double score = ranker.score(entry.key(), at);
              return new Ranking.Item(
                  demand.videos().id(entry.video()), Double.isNaN(score) ? null : score);
            })
        .toList();
  }
}
