package io.marquee.cluster;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.event.Micros;
import io.marquee.forecast.Interval;
import io.marquee.forecast.MergedScores;
import io.marquee.forecast.Ranker;
import io.marquee.store.Changes;
import io.marquee.store.Listings;
import io.marquee.store.MeasuredDemand;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.marquee.store.RecentKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Something to ask a partition. Questions and answers travel between replicas as JSON. A query here
 * has been checked against the whole cluster, and a partition that has yet to hear of its node has
 * nothing to say.
 *
 * @param <A> the answer
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
sealed interface Question<A> {
  A answer(Partition partition);

  private static @Nullable Integer scopeOf(Demand demand, @Nullable String node) {
    return node == null ? Integer.valueOf(Demand.FLEET) : demand.findNode(node);
  }

  private static boolean knows(Partition partition, @Nullable String node) {
    return partition.state().inspect(engine -> scopeOf(engine.demand(), node) != null);
  }

  /** How far a partition has got, and whether it knows a node. */
  record Overview(@Nullable String node) implements Question<Overview.Reach> {
    /**
     * One partition's answer.
     *
     * @param earliest the time of the first request, if there has been any
     * @param requests the node's in all partitions, or if it is not known the fleet's; null from
     *     release 0.1.0
     */
    record Reach(
        long clock,
        @Nullable Long earliest,
        boolean knowsNode,
        long lastRequest,
        @Nullable Long requests) {}

    @Override
    public Reach answer(Partition partition) {
      return partition
          .state()
          .inspect(
              engine -> {
                Demand demand = engine.demand();
                Integer scope = scopeOf(demand, node);
                return new Reach(
                    engine.clock(),
                    demand.nodeCount() == 0 ? null : demand.total(Demand.FLEET).firstTime(),
                    scope != null,
                    scope == null ? 0 : demand.total(scope).lastTime(),
                    demand.total(scope == null ? Demand.FLEET : scope).requests());
              });
    }
  }

  /** A ranking with its keys, which unlike scores can be compared between moments of one epoch. */
  record Top(Query query) implements Question<Top.Leaders> {
    record Entry(String video, double key, long lastTime, @Nullable Interval interval) {}

    record Leaders(long at, long epoch, List<Entry> entries) {}

    @Override
    public Leaders answer(Partition partition) {
      long horizon = query.horizonGiven(partition.state().tuning());
      return partition
          .state()
          .inspect(
              engine -> {
                Ranker ranker = engine.ranker(query.estimator());
                Integer scope = scopeOf(engine.demand(), query.node());
                long at = query.timeGiven(engine.clock());
                List<Entry> entries = new ArrayList<>();
                for (Ranked each :
                    scope == null ? List.<Ranked>of() : ranker.top(scope, query.c(), at, horizon)) {
                  Interval interval = ranker.interval(ranker.score(each.key(), at), horizon);
                  entries.add(
                      new Entry(
                          engine.demand().videos().id(each.video()),
                          each.key(),
                          each.lastTime(),
                          interval));
                }
                return new Leaders(at, ranker.epoch(at), entries);
              });
    }
  }

  record Items(Query query, List<String> videos) implements Question<List<Ranking.Item>> {
    @Override
    public List<Ranking.Item> answer(Partition partition) {
      return knows(partition, query.node()) ? partition.state().items(query, videos) : List.of();
    }
  }

  /** One video's score under each estimator. */
  record Scores(Query query, String video) implements Question<Map<String, @Nullable Double>> {
    @Override
    public Map<String, @Nullable Double> answer(Partition partition) {
      boolean known = knows(partition, query.node());
      Query asked = new Query(known ? query.node() : null, "lfu", 1, query.at(), query.horizon());
      Map<String, @Nullable Double> scores = partition.state().standing(asked, video).scores();
      scores.replaceAll((estimator, score) -> known ? score : null);
      return scores;
    }
  }

  /** The partition's part of the requests expected for all videos. */
  record Volume(Query query) implements Question<Double> {
    @Override
    public Double answer(Partition partition) {
      long own = partition.own(query.node()).requests();
      if (own == 0) {
        return 0.0;
      }
      long all =
          partition
              .state()
              .inspect(
                  engine ->
                      engine
                          .demand()
                          .total(Objects.requireNonNull(scopeOf(engine.demand(), query.node())))
                          .requests());
      return partition.state().volume(query) * (double) own / (double) all;
    }
  }

  record Nodes() implements Question<List<NodeSummary>> {
    @Override
    public List<NodeSummary> answer(Partition partition) {
      List<NodeSummary> nodes = new ArrayList<>();
      for (NodeSummary node : partition.state().nodes()) {
        Partition.Own own = partition.own(node.node());
        if (own.requests() > 0) {
          nodes.add(
              new NodeSummary(
                  node.node(), own.requests(), node.videos(), Micros.toInstant(own.lastTime())));
        }
      }
      return nodes;
    }
  }

  record Measure(@Nullable String node) implements Question<Measure.Histogram> {
    /** How many videos have had each number of requests. */
    record Histogram(Map<Long, Integer> videosByRequests, long span) {}

    @Override
    public Histogram answer(Partition partition) {
      if (!knows(partition, node)) {
        return new Histogram(Map.of(), 0);
      }
      MeasuredDemand demand = partition.state().measure(node);
      Map<Long, Integer> videos = new HashMap<>();
      Arrays.stream(demand.requests())
          .forEach(requests -> videos.merge((long) requests, 1, Integer::sum));
      return new Histogram(videos, demand.span());
    }
  }

  record Board(@Nullable String node, Set<Long> known) implements Question<MergedScores.Part> {
    @Override
    public MergedScores.Part answer(Partition partition) {
      return partition
          .state()
          .inspect(
              engine -> {
                Integer scope = scopeOf(engine.demand(), node);
                return scope == null
                    ? new MergedScores.Part(Map.of(), List.of())
                    : engine.scores(scope, known);
              });
    }
  }

  record Key(RecentKeys.Key key) implements Question<Changes.Result> {
    @Override
    public Changes.Result answer(Partition partition) {
      return partition.intake().keys().resultOf(key);
    }
  }

  record FindListings(List<String> videos) implements Question<List<Listings.Entry>> {
    @Override
    public List<Listings.Entry> answer(Partition partition) {
      return partition.intake().catalogue().find(videos);
    }
  }

  record ListingsAfter(String after, int count) implements Question<List<Listings.Entry>> {
    @Override
    public List<Listings.Entry> answer(Partition partition) {
      return partition.intake().catalogue().after(after, count);
    }
  }

  record CountListings() implements Question<Listings.Counts> {
    @Override
    public Listings.Counts answer(Partition partition) {
      return partition.intake().catalogue().counts();
    }
  }

  /** The done plan with this id; or for null all of them, without their outcomes. */
  record Plans(@Nullable String id) implements Question<List<PartitionPlans.Plan>> {
    @Override
    public List<PartitionPlans.Plan> answer(Partition partition) {
      return id == null ? partition.plans().list() : partition.plans().find(id);
    }
  }
}
