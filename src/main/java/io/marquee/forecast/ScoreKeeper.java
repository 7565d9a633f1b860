package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.event.EventBatch;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Notes each estimator's ranking as a period opens, and what it earned once the period closes. */
final class ScoreKeeper implements PeriodListener {
  static final int PERIODS_KEPT = 48;

  /** In a larger fleet the nodes take turns, so that the work of one period has a bound. */
  private static final int NODES_A_PERIOD = 64;

  private record Closed(long period, Int2ObjectMap<PeriodResult> byScope) {}

  private final Demand demand;
  private final Calendar calendar;
  private final Scorer scorer;
  private final Deliveries deliveries;
  private final Map<String, Ranker> rankers;
  private final int depth;
  private final boolean partial;
  private final Map<Long, List<Picks>> open = new HashMap<>();
  private final Deque<Closed> closed = new ArrayDeque<>();

  /** The depth of each period that was ranked in an earlier run, and less deeply than now. */
  private final Map<Long, Integer> shallow = new TreeMap<>();

  private long opened;
  private long lastOpened;
  private long firstTurnScored;
  private long firstPeriodScored;

  ScoreKeeper(
      Demand demand,
      Calendar calendar,
      PeriodCounts counts,
      Map<String, Ranker> rankers,
      Scoring scoring) {
    this.demand = demand;
    this.calendar = calendar;

    this.deliveries = new Deliveries(demand, calendar);
    this.rankers = rankers;
    this.depth = scoring.portion().mostOf(scoring.depth());
    this.partial = scoring.portion().merged();
    this.scorer = new Scorer(demand, counts, deliveries, depth, scoring.sizes());
  }

  Deliveries deliveries() {
    return deliveries;
  }

  /** Spares a backfill the scoring of periods that its own later ones will push off the board. */
  void expect(EventBatch batch) {
    int lasting = PERIODS_KEPT + calendar.mostOpen();
    firstTurnScored = opened + calendar.periodsOpenedBy(batch) - lasting;
    firstPeriodScored = calendar.periodOf(batch.backfillEnd()) - lasting;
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
    List<Picks> picks = new ArrayList<>(List.of(pick(Demand.FLEET, period)));
    nodesToScore(turn, period).forEach(node -> picks.add(pick(node, period)));
    open.put(period, picks);
  }

  @Override
  public void close(long period) {
    List<Picks> picks = open.remove(period);
    if (picks != null) {
      Int2ObjectMap<PeriodResult> results = new Int2ObjectOpenHashMap<>();
      picks.forEach(each -> results.put(each.scope(), scorer.score(each, period)));
      closed.add(new Closed(period, results));
      if (closed.size() > PERIODS_KEPT) {
        shallow.remove(closed.remove().period());
      }
    }
    deliveries.closeUpTo(period);
  }

  @Override
  public void forget(BitSet videos) {
    open.values().forEach(picks -> picks.forEach(each -> each.forget(videos)));
    deliveries.forget(videos);
  }

  @Override
  public void write(Output out) {
    out.putCount(opened);
    out.putCount(open.size());
    open.forEach(
        (period, picks) -> {
          out.putCount(period);
          out.putCount(picks.size());
          picks.forEach(each -> each.write(out, partial));
        });
    out.putCount(closed.size());
    for (Closed each : closed) {
      out.putCount(each.period());
      out.putCount(each.byScope().size());
      for (Int2ObjectMap.Entry<PeriodResult> entry : each.byScope().int2ObjectEntrySet()) {
        out.putSigned(entry.getIntKey());
        entry.getValue().write(out, partial);
      }
    }
    deliveries.write(out);
  }

  @Override
  public void read(Input in, IntUnaryOperator renumbered) {
    opened = in.getCount();
    for (int periodsLeft = in.getSize(); periodsLeft > 0; periodsLeft--) {
      List<Picks> picks = new ArrayList<>();
      open.put(in.getCount(), picks);
      for (int left = in.getSize(); left > 0; left--) {
        picks.add(Picks.read(in, renumbered, partial));
      }
    }
    for (int periodsLeft = in.getSize(); periodsLeft > 0; periodsLeft--) {
      Closed each = new Closed(in.getCount(), new Int2ObjectOpenHashMap<>());
      for (int left = in.getSize(); left > 0; left--) {
        each.byScope().put((int) in.getSigned(), PeriodResult.read(in, partial));
      }
      closed.add(each);
    }
    deliveries.read(in, renumbered);
  }

  void writeDepths(Output out) {
    out.putCount(depth);
    out.putCount(shallow.size());
    shallow.forEach(
        (period, itsDepth) -> {
          out.putCount(period);
          out.putCount(itsDepth);
        });
  }

  /** Follows {@link #read}. Release 0.1.0 wrote no depth, but a ranking that was cut shows it. */
  void readDepths(Input in) {
    boolean written = in.hasMore();
    int earlier = written ? in.getSize() : depthShown();
    open.keySet().forEach(period -> shallow.put(period, earlier));
    closed.forEach(each -> shallow.put(each.period(), earlier));
    for (int left = written ? in.getSize() : 0; left > 0; left--) {
      shallow.merge(in.getCount(), in.getSize(), Math::min);
    }
    shallow.values().removeIf(itsDepth -> itsDepth >= depth);
  }

  private int depthShown() {
    return closed.stream()
        .flatMap(each -> each.byScope().values().stream())
        .flatMapToInt(result -> result.cutAt().stream())
        .min()
        .orElse(depth);
  }

  Scoreboard board(int scope, int c) {
    return PeriodResult.board(resultsOf(scope, Math.min(c, depth)), c, deliveries.reports(scope));
  }

  MergedScores.Part part(int scope, Set<Long> known) {
    Map<Long, byte[]> periods = new HashMap<>();
    resultsOf(scope, depth)
        .forEach(
            (start, result) ->
                periods.put(
                    start,
                    known.contains(start)
                        ? new byte[0]
                        : Output.bytesOf(out -> result.write(out, true))));
    return new MergedScores.Part(periods, deliveries.reports(scope));
  }

  /** The closed periods that were ranked at least {@code c} deep. */
  private Map<Long, PeriodResult> resultsOf(int scope, int c) {
    Map<Long, PeriodResult> results = new LinkedHashMap<>();
    for (Closed each : closed) {
      PeriodResult result = each.byScope().get(scope);
      if (result != null && shallow.getOrDefault(each.period(), depth) >= c) {
        results.put(calendar.startOf(each.period()), result);
      }
    }
    return results;
  }

  private IntStream nodesToScore(long turn, long period) {
    int nodes = demand.nodeCount();
    IntStream places = IntStream.range(0, Math.min(nodes, NODES_A_PERIOD));
    if (!partial) {
      return places.map(i -> (int) ((turn * NODES_A_PERIOD + i) % nodes));
    }
    // Portions must choose alike, though each has its own numbers for nodes and turns.
    List<Integer> byName =
        IntStream.range(0, nodes).boxed().sorted(Comparator.comparing(demand::nodeName)).toList();
    return places.map(i -> byName.get((int) ((period * NODES_A_PERIOD + i) % nodes)));
  }

  private Picks pick(int scope, long period) {
    long start = calendar.startOf(period);
    Map<String, int[]> byEstimator = new LinkedHashMap<>();
    Merits merits = Merits.none();
    rankers.forEach(
        (name, ranker) -> {
          List<Ranked> top = ranker.top(scope, depth, start, calendar.startOf(period + 1) - start);
          byEstimator.put(name, top.stream().mapToInt(Ranked::video).toArray());
          if (partial) {
            merits
                .byEstimator()
                .put(
                    name,
                    top.stream().mapToLong(entry -> Merits.of(ranker, entry, start)).toArray());
          }
        });
    return new Picks(scope, byEstimator, merits);
  }
}
