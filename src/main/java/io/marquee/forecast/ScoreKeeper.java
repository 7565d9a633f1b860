package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.estimate.Demand;
import io.marquee.estimate.Estimator;
import io.marquee.estimate.NodeBound;
import io.marquee.estimate.PeriodCounts;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import io.marquee.event.EventBatch;
import io.marquee.forecast.scoreboard.Deliveries;
import io.marquee.forecast.scoreboard.MergeKeys;
import io.marquee.forecast.scoreboard.OpeningRanks;
import io.marquee.forecast.scoreboard.ScoreHistory;
import io.marquee.forecast.scoreboard.Scorer;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notes each estimator's ranking as a period opens, and what it served once the period closes. */
final class ScoreKeeper implements PeriodListener, NodeBound.Listener {
  /** In a larger fleet the nodes take turns, so that the work of one period has a bound. */
  private static final int NODES_A_PERIOD = 64;

  private final Demand demand;
  private final PeriodClock periods;
  private final PeriodWork work;
  private final PeriodCounts counts;
  private final Map<String, RankerSource> sources;
  private final Scoring scoring;
  private final int depth;
  private final boolean partial;
  private final Deliveries deliveries = new Deliveries();
  private final Set<Long> ranked = new HashSet<>();
  private CompletableFuture<ScoreHistory> history =
      CompletableFuture.completedFuture(ScoreHistory.EMPTY);

  /** As of the last closing: a reader of scores need not wait for the rankings made since. */
  private CompletableFuture<ScoreHistory> scored = history;

  private long opened;
  private long lastOpened;
  private long firstTurnScored;
  private long firstPeriodScored;

  ScoreKeeper(
      Demand demand,
      PeriodClock periods,
      PeriodWork work,
      PeriodCounts counts,
      Map<String, RankerSource> sources,
      Scoring scoring) {
    this.demand = demand;
    this.periods = periods;
    this.work = work;
    this.counts = counts;
    this.sources = sources;
    this.scoring = scoring;
    this.depth = scoring.portion().mostOf(scoring.depth());
    this.partial = scoring.portion().merged();
  }

  /** The scores as of now, for any thread to read. */
  ClosedPeriods closedPeriods() {
    return new ClosedPeriods(scored, deliveries, scoring, counts.periodMicros());
  }

  /** Spares a backfill the scoring of periods that its own later ones will push off the board. */
  void expect(EventBatch batch) {
    int lasting = ScoreHistory.PERIODS_KEPT + periods.mostOpen();
    firstTurnScored = opened + periods.periodsOpenedBy(batch) - lasting;
    firstPeriodScored = periods.periodOf(batch.backfillEnd()) - lasting;
  }

  /** Takes rows that the demand has already recorded. */
  void recordDeliveries(EventBatch batch, int from, int to) {
    for (int row = from; row < to; row++) {
      if (Deliveries.isReported(batch, row) && !periods.isTooLate(batch.time(row))) {
        Integer node = demand.findNode(batch.node(row));
        if (node != null) {
          int video = demand.videos().find(batch.video(row));
          deliveries.add(periods.periodOf(batch.time(row)), node, video, batch, row);
        }
      }
    }
  }

  @Override
  public void dropping(int node, int video, Row row) {
    for (long period : periods.openPeriods()) {
      long views = counts.requestsIn(row, period);
      if (views > 0) {
        deliveries.addUntracked(period, node, video, views);
      }
    }
  }

  @Override
  public void open(long period, long events) {
    long turn = opened++;
    // Where periods go by without events, as with daily counts, an early one may well last.
    boolean unbroken = period == lastOpened + 1;
    lastOpened = period;
    if (turn < firstTurnScored || (unbroken && period < firstPeriodScored)) {
      return;
    }
    Map<String, Function<Demand, Ranker>> rankers = RankerSource.asOfNow(sources);
    ranked.add(period);
    step((before, captured) -> before.opened(period, rank(captured, rankers, turn, period)));
  }

  @Override
  public void close(long period, long current) {
    Deliveries.ByVideo logged = deliveries.close(period);
    if (ranked.remove(period)) {
      history =
          scoring.sizes() instanceof Scoring.Sizes sizes
              ? work.then(history, PeriodWork.SCORING, scoring(period, logged, sizes.asOfNow()))
              : work.now(history, scoring(period, logged, scoring.sizes()));
      scored = history;
    }
  }

  private BiFunction<ScoreHistory, Demand, ScoreHistory> scoring(
      long period, Deliveries.ByVideo logged, ToLongFunction<String> sizes) {
    return (before, rows) -> before.closed(new Scorer(rows, counts, period, logged, sizes, depth));
  }

  @Override
  public void forget(BitSet videos) {
    step((before, captured) -> before.without(videos));
    deliveries.forget(videos);
  }

  @Override
  public Saved save() {
    long savedOpened = opened;
    CompletableFuture<ScoreHistory> savedHistory = history;
    Deliveries savedDeliveries = deliveries.copy();
    return new Saved(
        out -> {
          out.putCount(savedOpened);
          PeriodWork.await(savedHistory).write(out, partial);
          savedDeliveries.write(out);
        },
        out -> {
          PeriodWork.await(savedHistory).writeDepths(out, depth);
          savedDeliveries.writeUntracked(out);
        });
  }

  @Override
  public void read(Input in, IntUnaryOperator renumbered) {
    opened = in.getCount();
    history = CompletableFuture.completedFuture(ScoreHistory.read(in, renumbered, partial));
    deliveries.read(in, renumbered);
  }

  @Override
  public void readAdditions(Input in, IntUnaryOperator renumbered) {
    ScoreHistory read = PeriodWork.await(history).withDepths(in, depth);
    history = CompletableFuture.completedFuture(read);
    scored = history;
    ranked.addAll(read.openPeriods());
    if (in.hasMore()) {
      deliveries.readUntracked(in, renumbered);
    }
  }

  private void step(BiFunction<ScoreHistory, Demand, ScoreHistory> step) {
    history = work.then(history, PeriodWork.SCORING, step);
  }

  private List<OpeningRanks> rank(
      Demand captured, Map<String, Function<Demand, Ranker>> makers, long turn, long period) {
    Map<String, Ranker> rankers = new LinkedHashMap<>();
    makers.forEach((name, maker) -> rankers.put(name, maker.apply(captured)));
    return IntStream.concat(IntStream.of(Demand.FLEET), nodesToScore(captured, turn, period))
        .mapToObj(scope -> rank(captured, rankers, scope, periods.startOf(period)))
        .toList();
  }

  private OpeningRanks rank(Demand captured, Map<String, Ranker> rankers, int scope, long start) {
    List<Estimator> exact =
        rankers.values().stream()
            .flatMap(
                each -> each instanceof ExactRanker by ? Stream.of(by.estimator()) : Stream.empty())
            .toList();
    Iterator<List<Ranked>> exactTops =
        captured.tops(scope, exact, depth, captured.at(start)).iterator();
    Map<String, int[]> byEstimator = new LinkedHashMap<>();
    MergeKeys keys = MergeKeys.none();
    rankers.forEach(
        (name, ranker) -> {
          List<Ranked> top =
              ranker instanceof ExactRanker
                  ? exactTops.next()
                  : ranker.top(scope, depth, start, counts.periodMicros());
          byEstimator.put(name, top.stream().mapToInt(Ranked::video).toArray());
          if (partial) {
            keys.byEstimator()
                .put(name, top.stream().mapToLong(each -> mergeKey(ranker, each, start)).toArray());
          }
        });
    return new OpeningRanks(scope, byEstimator, keys);
  }

  private static long mergeKey(Ranker ranker, Ranked entry, long at) {
    double score = ranker.score(entry.key(), at);
    return MergeKeys.of(ranker.scale().ascending() ? -score : score, at - entry.lastTime());
  }

  private IntStream nodesToScore(Demand captured, long turn, long period) {
    int nodes = captured.nodeCount();
    IntStream places = IntStream.range(0, Math.min(nodes, NODES_A_PERIOD));
    if (!partial) {
      return places.map(i -> (int) ((turn * NODES_A_PERIOD + i) % nodes));
    }
    // Portions must choose alike, though each has its own numbers for nodes and turns.
    List<Integer> byName =
        IntStream.range(0, nodes).boxed().sorted(Comparator.comparing(captured::nodeName)).toList();
    return places.map(i -> byName.get((int) ((period * NODES_A_PERIOD + i) % nodes)));
  }
}
