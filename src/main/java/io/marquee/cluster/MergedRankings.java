package io.marquee.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.cluster.Question.Top;
import io.marquee.forecast.Portion;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Scoreboard;
import io.marquee.input.BadInputException;
import io.marquee.store.Freshness;
import io.marquee.store.MeasuredDemand;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.marquee.store.Rankings;
import io.marquee.store.Standing;
import io.marquee.store.Watermark;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Answers one request's queries by merging the partitions' answers. */
final class MergedRankings implements Rankings {
  private static final int MOST_ROUNDS = 4;

  /** As in any ranking: the higher key, then the more recent request, then the smaller id. */
  private static final Comparator<Top.Entry> BEST_FIRST =
      Comparator.<Top.Entry>comparingDouble(entry -> 0 - entry.key())
          .thenComparingLong(entry -> -entry.lastTime())
          .thenComparing(entry -> entry.video().getBytes(UTF_8), Arrays::compareUnsigned);

  private record Overview(Freshness freshness, long earliest) {}

  private final Asker asker;
  private final Splitter homes;
  private final MergeMemory memory;

  MergedRankings(Asker asker, Splitter homes, MergeMemory memory) {
    this.asker = asker;
    this.homes = homes;
    this.memory = memory;
  }

  @Override
  public long clock() {
    return overview(null).freshness().clock();
  }

  @Override
  public Ranking top(Query query) {
    Overview overview = overview(query.node());
    Ranker ranker = memory.scorer(query.estimator(), overview.earliest());
    long at = query.timeGiven(overview.freshness().clock());
    int depth = new Portion(asker.partitions()).mostOf(query.c());
    for (int round = 1; ; round++) {
      List<Top.Leaders> parts = asker.askAll(new Top(from(at, query.withC(depth))));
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
        return rankingOf(merged, ranker, at, overview.freshness());
      } else if (round >= MOST_ROUNDS) {
        asker.fallShort(
            "This answer is partial: the partitions are at different points of a backfill.");
        return rankingOf(merged, ranker, at, overview.freshness());
      }
    }
  }

  @Override
  public List<Ranking.Item> items(Query query, Collection<String> videos) {
    Query checked = checked(query);
    return asker.askAbout(videos, homes, own -> new Question.Items(checked, own));
  }

  @Override
  public double volume(Query query) {
    return asker.askAll(new Question.Volume(checked(query))).stream()
        .mapToDouble(Double::doubleValue)
        .sum();
  }

  @Override
  public Standing standing(Query query, String video) {
    Ranking top = top(query);
    int place = top.items().stream().map(Ranking.Item::video).toList().indexOf(video);
    return new Standing(
        top.at(),
        place < 0 ? null : place + 1,
        asker.ask(homes.homeOf(video), new Question.Scores(from(top.at(), query), video)),
        top.freshness());
  }

  @Override
  public Scoreboard scoreboard(@Nullable String node, int c) {
    overview(node);
    return memory.scores(node, known -> asker.askAll(new Question.Board(node, known))).board(c);
  }

  @Override
  public List<NodeSummary> nodes() {
    Map<String, NodeSummary> nodes = new TreeMap<>();
    for (List<NodeSummary> part : asker.askAll(new Question.Nodes())) {
      part.forEach(node -> nodes.merge(node.node(), node, MergedRankings::sum));
    }
    return List.copyOf(nodes.values());
  }

  @Override
  public Watermark watermark(@Nullable String node) {
    List<Question.Overview.Reach> parts = asker.askAll(new Question.Overview(node));
    if (parts.stream().anyMatch(part -> part.requests() == null)) {
      return Rankings.super.watermark(node);
    }
    boolean known = parts.stream().anyMatch(part -> part.knowsNode() && part.earliest() != null);
    return new Watermark(
        parts.stream().mapToLong(Question.Overview.Reach::clock).max().orElse(0),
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
    for (Question.Measure.Histogram part : asker.askAll(new Question.Measure(node))) {
      part.videosByRequests()
          .forEach((count, videos) -> requests.addAll(Collections.nCopies(videos, (double) count)));
      span = Math.max(span, part.span());
    }
    return new MeasuredDemand(requests.toDoubleArray(), span);
  }

  /** Throws for a node that no partition knows, unless there are no events at all. */
  private Overview overview(@Nullable String node) {
    List<Question.Overview.Reach> parts = asker.askAll(new Question.Overview(node));
    OptionalLong earliest =
        parts.stream()
            .map(Question.Overview.Reach::earliest)
            .filter(Objects::nonNull)
            .mapToLong(Long::longValue)
            .min();
    if (node != null
        && earliest.isPresent()
        && parts.stream().noneMatch(Question.Overview.Reach::knowsNode)) {
      throw BadInputException.unknown(
          "node", node, nodes().stream().map(NodeSummary::node).toList());
    }
    return new Overview(
        new Freshness(
            earliest.isEmpty(),
            parts.stream().mapToLong(Question.Overview.Reach::clock).max().orElse(0),
            parts.stream().mapToLong(Question.Overview.Reach::lastRequest).max().orElse(0)),
        earliest.orElse(0));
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
