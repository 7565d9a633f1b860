package io.marquee.store;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import io.marquee.estimate.Videos;
import io.marquee.event.Micros;
import io.marquee.forecast.CapturedEngine;
import io.marquee.forecast.Interval;
import io.marquee.forecast.MergedScores;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A question about demand, which one capture of a partition's engine answers. A query here has been
 * checked against all partitions, and one that has yet to hear of its node has nothing to say.
 *
 * @param <A> the answer
 */
public sealed interface DemandQuestion<A> extends Question<A> {
  A answer(CapturedEngine engine, DemandSource partition);

  @Override
  default A answer(DemandSource partition) {
    return partition.read(engine -> answer(engine, partition));
  }

  private static @Nullable Integer scopeOf(CapturedEngine engine, @Nullable String node) {
    return node == null ? Integer.valueOf(Demand.FLEET) : engine.demand().findNode(node);
  }

  /** How far a partition has got, and whether it knows a node. */
  record Overview(@Nullable String node) implements DemandQuestion<Overview.Reach> {
    /**
     * One partition's answer. Release 0.1.0 gives none of the last three.
     *
     * @param earliest the time of the first request, if there has been any
     * @param requests the node's in all partitions, or if it is not known the fleet's
     * @param videos those that the partition tracks
     */
    record Reach(
        long clock,
        @Nullable Long earliest,
        boolean knowsNode,
        long lastRequest,
        @Nullable Long requests,
        @Nullable Long fleetRequests,
        @Nullable Integer videos) {}

    @Override
    public Reach answer(CapturedEngine engine, DemandSource partition) {
      Demand demand = engine.demand();
      Integer scope = scopeOf(engine, node);
      Row fleet = demand.total(Demand.FLEET);
      return new Reach(
          engine.clock(),
          demand.nodeCount() == 0 ? null : fleet.firstTime(),
          scope != null,
          scope == null ? 0 : demand.total(scope).lastTime(),
          (scope == null ? fleet : demand.total(scope)).requests(),
          fleet.requests(),
          demand.videoCount(Demand.FLEET));
    }
  }

  /** A ranking with its keys, which unlike scores can be compared between moments of one epoch. */
  record Top(Query query) implements DemandQuestion<Top.Leaders> {
    record Entry(String video, double key, long lastTime, @Nullable Interval interval) {}

    record Leaders(long at, long epoch, List<Entry> entries) {}

    @Override
    public Leaders answer(CapturedEngine engine, DemandSource partition) {
      Ranker ranker = engine.ranker(query.estimator());
      Integer scope = scopeOf(engine, query.node());
      long at = query.timeGiven(engine.clock());
      long horizon = query.horizonGiven(partition.tuning());
      List<Entry> entries = new ArrayList<>();
      if (scope != null) {
        for (Ranked each : ranker.top(scope, query.c(), at, horizon)) {
          Interval interval = ranker.interval(ranker.score(each.key(), at), horizon);
          String video = engine.demand().videos().id(each.video());
          entries.add(new Entry(video, each.key(), each.lastTime(), interval));
        }
      }
      return new Leaders(at, ranker.epoch(at), entries);
    }
  }

  record Items(Query query, List<String> videos) implements DemandQuestion<List<Ranking.Item>> {
    @Override
    public List<Ranking.Item> answer(CapturedEngine engine, DemandSource partition) {
      Ranker ranker = engine.ranker(query.estimator());
      Integer scope = scopeOf(engine, query.node());
      long at = query.timeGiven(engine.clock());
      long horizon = query.horizonGiven(partition.tuning());
      List<Ranking.Item> items = new ArrayList<>();
      for (String id : videos) {
        int video = engine.demand().videos().find(id);
        if (scope != null && video != Videos.ABSENT) {
          Double score = Ranking.scoreOf(ranker, ranker.key(scope, video, at, horizon), at);
          items.add(
              new Ranking.Item(id, score, score == null ? null : ranker.interval(score, horizon)));
        }
      }
      return items;
    }
  }

  /** One video's score under each estimator. */
  record Scores(Query query, String video)
      implements DemandQuestion<Map<String, @Nullable Double>> {
    @Override
    public Map<String, @Nullable Double> answer(CapturedEngine engine, DemandSource partition) {
      Integer scope = scopeOf(engine, query.node());
      long at = query.timeGiven(engine.clock());
      long horizon = query.horizonGiven(partition.tuning());
      int number = engine.demand().videos().find(video);
      Map<String, @Nullable Double> scores = new LinkedHashMap<>();
      for (String name : Popularity.ESTIMATORS) {
        Ranker ranker = engine.ranker(name);
        scores.put(
            name,
            scope == null || number == Videos.ABSENT
                ? null
                : Ranking.scoreOf(ranker, ranker.key(scope, number, at, horizon), at));
      }
      return scores;
    }
  }

  /** The partition's part of the requests expected for all videos. */
  record Volume(Query query) implements DemandQuestion<Double> {
    @Override
    public Double answer(CapturedEngine engine, DemandSource partition) {
      Integer scope = scopeOf(engine, query.node());
      if (scope == null || engine.demand().nodeCount() == 0) {
        return 0.0;
      }
      Row total = engine.demand().total(scope);
      double share =
          (double) partition.own(query.node(), total).requests() / (double) total.requests();
      long at = query.timeGiven(engine.clock());
      return share
          * engine
              .ranker(query.estimator())
              .total(scope, at, query.horizonGiven(partition.tuning()));
    }
  }

  record Nodes() implements DemandQuestion<List<NodeSummary>> {
    @Override
    public List<NodeSummary> answer(CapturedEngine engine, DemandSource partition) {
      Demand demand = engine.demand();
      List<NodeSummary> nodes = new ArrayList<>();
      for (int node = 0; node < demand.nodeCount(); node++) {
        String name = demand.nodeName(node);
        DemandSource.Own own = partition.own(name, demand.total(node));
        if (own.requests() > 0) {
          nodes.add(
              new NodeSummary(
                  name, own.requests(), demand.videoCount(node), Micros.toInstant(own.lastTime())));
        }
      }
      nodes.sort(Comparator.comparing(NodeSummary::node));
      return nodes;
    }
  }

  record Measure(@Nullable String node) implements DemandQuestion<Measure.Histogram> {
    /** How many videos have had each number of requests. */
    record Histogram(Map<Long, Integer> videosByRequests, long span) {}

    @Override
    public Histogram answer(CapturedEngine engine, DemandSource partition) {
      Integer scope = scopeOf(engine, node);
      if (scope == null) {
        return new Histogram(Map.of(), 0);
      }
      Map<Long, Integer> videos = new HashMap<>();
      engine
          .demand()
          .forEachRow(scope, (row, video) -> videos.merge(row.requests(), 1, Integer::sum));
      Row total = engine.demand().total(scope);
      return new Histogram(videos, total.lastTime() - total.firstTime());
    }
  }

  /**
   * A scope's scores.
   *
   * @param c the cache's size; null from release 0.1.0, for the largest
   */
  record Board(@Nullable String node, Set<Long> known, @Nullable Integer c)
      implements DemandQuestion<MergedScores.Part> {
    @Override
    public MergedScores.Part answer(CapturedEngine engine, DemandSource partition) {
      Integer scope = scopeOf(engine, node);
      return scope == null
          ? new MergedScores.Part(Map.of(), List.of())
          : engine.scores(scope, c == null ? Integer.MAX_VALUE : c, known);
    }
  }
}
