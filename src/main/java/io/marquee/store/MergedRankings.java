package io.marquee.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.forecast.Portion;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Scoreboard;
import io.marquee.input.BadInputException;
import io.marquee.store.DemandQuestion.Overview.Reach;
import io.marquee.store.DemandQuestion.Top;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers one request's queries by merging the partitions' answers. A service that runs alone is
 * the case of one partition.
 */
public final class MergedRankings implements Rankings {
  private static final int MOST_ROUNDS = 4;

  /** As in any ranking: the higher key, then the more recent request, then the smaller id. */
  private static final Comparator<Top.Entry> BEST_FIRST =
      Comparator.<Top.Entry>comparingDouble(entry -> 0 - entry.key())
          .thenComparingLong(entry -> -entry.lastTime())
          .thenComparing(entry -> entry.video().getBytes(UTF_8), Arrays::compareUnsigned);

  private record Overview(Freshness freshness, long earliest, List<Reach> parts) {}

  private record Merged(long at, List<Top.Entry> entries) {}

  private final Fanout fanout;
  private final MergeCache cache;

  public MergedRankings(Fanout fanout, MergeCache cache) {
    this.fanout = fanout;
    this.cache = cache;
  }

  @Override
  public long clock() {
    return overview(null).freshness().clock();
  }

  @Override
  public Ranking top(Query query) {
    Overview overview = overview(query.node());
    Ranker ranker = cache.scorer(query.estimator(), overview.earliest());
    Merged top = merge(query, ranker, query.timeGiven(overview.freshness().clock()));
    return rankingOf(top.entries(), ranker, top.at(), overview.freshness());
  }

  private Merged merge(Query query, Ranker ranker, long earliestAt) {
    long at = earliestAt;
    int depth = new Portion(fanout.partitions()).mostOf(query.c());
    for (int round = 1; ; round++) {
      List<Top.Leaders> parts = fanout.askAll(new Top(from(at, query.withC(depth))));
      at = parts.stream().mapToLong(Top.Leaders::at).max().orElse(at);
      List<Top.Entry> merged =
          parts.stream()
              .flatMap(part -> part.entries().stream())
              .sorted(BEST_FIRST)
              .limit(query.c())
              .toList();
      long epoch = ranker.epoch(at);
      if (depth < query.c() && mayHoldMore(parts, depth, merged, query.c())) {
        depth = query.c();
      } else if (parts.stream()
          .allMatch(part -> part.entries().isEmpty() || part.epoch() == epoch)) {
        return new Merged(at, merged);
      } else if (round >= MOST_ROUNDS) {
        fanout.fallShort(
            "This answer is partial: the partitions are at different points of a backfill.");
        return new Merged(at, merged);
      }
    }
  }

  @Override
  public List<Ranking.Item> items(Query query, Collection<String> videos) {
    Query checked = checked(query);
    return fanout.askAbout(videos, own -> new DemandQuestion.Items(checked, own));
  }

  @Override
  public double volume(Query query) {
    return fanout.askAll(new DemandQuestion.Volume(checked(query))).stream()
        .mapToDouble(Double::doubleValue)
        .sum();
  }

  @Override
  public Standing standing(Query query, String video) {
    Overview overview = overview(query.node());
    Ranker ranker = cache.scorer(query.estimator(), overview.earliest());
    long at = query.timeGiven(overview.freshness().clock());
    Map<String, @Nullable Double> scores =
        fanout.ask(fanout.homeOf(video), new DemandQuestion.Scores(from(at, query), video));
    if (scores.values().stream().allMatch(Objects::isNull)) {
      return new Standing(at, null, scores, overview.freshness());
    }
    Supplier<RankTable> ranking = () -> new RankTable(merge(query, ranker, at).entries());
    RankTables.Version version = versionOf(overview.parts(), at, ranker.epoch(at));
    RankTables.Found found =
        version == null
            ? new RankTables.Found(ranking.get(), true)
            : cache.rankTables().find(query, version, ranking);
    Integer rank =
        found.exact()
            ? found.table().rankOf(video)
            : found.table().rankAt(video, scores.get(query.estimator()), ranker, at);
    return new Standing(at, rank, scores, overview.freshness(), !found.exact());
  }

  /** Null while a replica of release 0.1.0 holds a partition. */
  private static RankTables.@Nullable Version versionOf(List<Reach> parts, long at, long epoch) {
    long clocks = 0;
    long requests = 0;
    long videos = 0;
    for (Reach part : parts) {
      if (part.fleetRequests() == null || part.videos() == null) {
        return null;
      }
      clocks += part.clock();
      requests += part.fleetRequests();
      videos += part.videos();
    }
    return new RankTables.Version(at, epoch, clocks, requests, videos);
  }

  @Override
  public Scoreboard scoreboard(@Nullable String node, int c) {
    overview(node);
    return cache
        .scores(node, known -> fanout.askAll(new DemandQuestion.Board(node, known, c)))
        .board(c);
  }

  @Override
  public List<NodeSummary> nodes() {
    Map<String, NodeSummary> nodes = new TreeMap<>();
    for (List<NodeSummary> part : fanout.askAll(new DemandQuestion.Nodes())) {
      part.forEach(node -> nodes.merge(node.node(), node, MergedRankings::sum));
    }
    return List.copyOf(nodes.values());
  }

  @Override
  public Watermark watermark(@Nullable String node) {
    List<Reach> parts = fanout.askAll(new DemandQuestion.Overview(node));
    if (parts.stream().anyMatch(part -> part.requests() == null)) {
      return Rankings.super.watermark(node);
    }
    boolean known = parts.stream().anyMatch(part -> part.knowsNode() && part.earliest() != null);
    return new Watermark(
        parts.stream().mapToLong(Reach::clock).max().orElse(0),
        known,
        parts.stream()
            .filter(part -> part.knowsNode() || !known)
            .mapToLong(part -> Objects.requireNonNull(part.requests()))
            .max()
            .orElse(0));
  }

  @Override
  public MeasuredDemand measure(@Nullable String node) {
    overview(node);
    DoubleList requests = new DoubleArrayList();
    long span = 0;
    for (DemandQuestion.Measure.Histogram part : fanout.askAll(new DemandQuestion.Measure(node))) {
      part.videosByRequests()
          .forEach((count, videos) -> requests.addAll(Collections.nCopies(videos, (double) count)));
      span = Math.max(span, part.span());
    }
    return new MeasuredDemand(requests.toDoubleArray(), span);
  }

  /** Throws for a node that no partition knows, unless there are no events at all. */
  private Overview overview(@Nullable String node) {
    List<Reach> parts = fanout.askAll(new DemandQuestion.Overview(node));
    long earliest = Long.MAX_VALUE;
    long clock = 0;
    long lastRequest = 0;
    boolean known = false;
    for (Reach part : parts) {
      earliest = Math.min(earliest, Objects.requireNonNullElse(part.earliest(), Long.MAX_VALUE));
      clock = Math.max(clock, part.clock());
      lastRequest = Math.max(lastRequest, part.lastRequest());
      known |= part.knowsNode();
    }
    boolean empty = earliest == Long.MAX_VALUE;
    if (node != null && !empty && !known) {
      throw BadInputException.unknown(
          "node", node, nodes().stream().map(NodeSummary::node).toList());
    }
    return new Overview(new Freshness(empty, clock, lastRequest), empty ? 0 : earliest, parts);
  }

  private Query checked(Query query) {
    return from(query.timeGiven(overview(query.node()).freshness().clock()), query);
  }

  /** The same query at a given time; or at a partition's clock, if that has since passed it. */
  private static Query from(long at, Query query) {
    return new Query(
        query.node(), query.estimator(), query.c(), new Query.At(at, true), query.horizon());
  }

  /** Whether a partition has given all it was asked for, and all of that made the top. */
  private static boolean mayHoldMore(
      List<Top.Leaders> parts, int depth, List<Top.Entry> merged, int c) {
    return parts.stream()
        .filter(part -> part.entries().size() == depth)
        .map(part -> part.entries().get(depth - 1))
        .anyMatch(last -> merged.size() < c || BEST_FIRST.compare(last, merged.get(c - 1)) < 0);
  }

  private static Ranking rankingOf(
      List<Top.Entry> entries, Ranker ranker, long at, Freshness freshness) {
    List<Ranking.Item> items =
        entries.stream()
            .map(
                entry ->
                    new Ranking.Item(
                        entry.video(), Ranking.scoreOf(ranker, entry.key(), at), entry.interval()))
            .toList();
    return new Ranking(at, ranker.scale(), items, freshness);
  }

  private static NodeSummary sum(NodeSummary one, NodeSummary other) {
    return new NodeSummary(
        one.node(),
        one.requests() + Math.min(other.requests(), Long.MAX_VALUE - one.requests()),
        one.videos() + other.videos(),
        Collections.max(List.of(one.lastEventAt(), other.lastEventAt())));
  }
}
