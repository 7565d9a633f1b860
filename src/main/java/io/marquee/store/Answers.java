package io.marquee.store;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import io.marquee.estimate.Videos;
import io.marquee.event.Micros;
import io.marquee.forecast.Interval;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Scoreboard;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts questions in names to an engine that works in numbers. The caller holds its lock. */
final class Answers {
  private final Popularity engine;
  private final Demand demand;
  private final Tuning tuning;

  Answers(Popularity engine, Tuning tuning) {
    this.engine = engine;
    this.demand = engine.demand();
    this.tuning = tuning;
  }

  Ranking top(Query query) {
    Ranker ranker = engine.ranker(query.estimator());
    int scope = scopeOf(query.node());
    long at = timeOf(query);
    List<Ranking.Item> items = new ArrayList<>();
    for (Ranked entry : ranker.top(scope, query.c(), at, horizonOf(query))) {
      items.add(item(ranker, entry.video(), entry.key(), at, horizonOf(query)));
    }
    return new Ranking(at, ranker.scale(), items, freshness(scope));
  }

  List<Ranking.Item> items(Query query, Collection<String> ids) {
    Ranker ranker = engine.ranker(query.estimator());
    int scope = scopeOf(query.node());
    long at = timeOf(query);
    long horizon = horizonOf(query);
    return ids.stream()
        .mapToInt(demand.videos()::find)
        .filter(video -> video != Videos.ABSENT)
        .mapToObj(video -> item(ranker, video, ranker.key(scope, video, at, horizon), at, horizon))
        .toList();
  }

  double volume(Query query) {
    return engine
        .ranker(query.estimator())
        .total(scopeOf(query.node()), timeOf(query), horizonOf(query));
  }

  Standing standing(Query query, String id) {
    Ranker chosen = engine.ranker(query.estimator());
    int scope = scopeOf(query.node());
    long at = timeOf(query);
    int video = demand.videos().find(id);
    Map<String, @Nullable Double> scores = new LinkedHashMap<>();
    for (String name : Popularity.ESTIMATORS) {
      Ranker ranker = engine.ranker(name);
      scores.put(
          name,
          video == Videos.ABSENT
              ? null
              : Ranking.scoreOf(ranker, ranker.key(scope, video, at, horizonOf(query)), at));
    }
    List<Ranked> top =
        video == Videos.ABSENT ? List.of() : chosen.top(scope, query.c(), at, horizonOf(query));
    int place = top.stream().map(Ranked::video).toList().indexOf(video);
    return new Standing(at, place < 0 ? null : place + 1, scores, freshness(scope));
  }

  List<NodeSummary> nodes() {
    return IntStream.range(0, demand.nodeCount())
        .mapToObj(this::summary)
        .sorted(Comparator.comparing(NodeSummary::node))
        .toList();
  }

  Watermark watermark(@Nullable String node) {
    Integer number = node == null ? null : demand.findNode(node);
    return new Watermark(
        engine.clock(),
        node == null ? demand.nodeCount() > 0 : number != null,
        demand.total(number == null ? Demand.FLEET : number).requests());
  }

  MeasuredDemand measure(@Nullable String node) {
    int scope = scopeOf(node);
    Row total = demand.total(scope);
    DoubleList requests = new DoubleArrayList();
    demand.forEachRow(scope, (row, video) -> requests.add((double) row.requests()));
    return new MeasuredDemand(requests.toDoubleArray(), total.lastTime() - total.firstTime());
  }

  Scoreboard scoreboard(@Nullable String node, int c) {
    return engine.scoreboard(scopeOf(node), c);
  }

  private Ranking.Item item(Ranker ranker, int video, double key, long at, long horizon) {
    Double score = Ranking.scoreOf(ranker, key, at);
    Interval interval = score == null ? null : ranker.interval(score, horizon);
    return new Ranking.Item(demand.videos().id(video), score, interval);
  }

  private NodeSummary summary(int node) {
    Row total = demand.total(node);
    return new NodeSummary(
        demand.nodeName(node),
        total.requests(),
        demand.videoCount(node),
        Micros.toInstant(total.lastTime()));
  }

  private Freshness freshness(int scope) {
    return new Freshness(demand.nodeCount() == 0, engine.clock(), demand.total(scope).lastTime());
  }

  private int scopeOf(@Nullable String node) {
    if (node == null || demand.nodeCount() == 0) {
      return Demand.FLEET;
    }
    Integer number = demand.findNode(node);
    if (number == null) {
      throw BadInputException.unknown(
          "node", node, nodes().stream().map(NodeSummary::node).toList());
    }
    return number;
  }

  private long timeOf(Query query) {
    return query.timeGiven(engine.clock());
  }

  private long horizonOf(Query query) {
    return query.horizonGiven(tuning);
  }
}
