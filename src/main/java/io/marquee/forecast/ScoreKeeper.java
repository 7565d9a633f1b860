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
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** Notes each estimator's ranking as a period opens, and what it earned once the period closes. */
final class ScoreKeeper implements PeriodListener {
  static final int PERIODS_KEPT = 48;

  /** In a larger fleet the nodes take turns, so that the work of one period has a bound. */
  private static final int NODES_A_PERIOD = 64;

  private record Closed(long period, Int2ObjectMap<PeriodResult> byScope) {}

  private final Demand demand;
  private final Calendar calendar;
  private final PeriodCounts counts;
  private final Deliveries deliveries;
  private final Map<String, Ranker> rankers;
  private final int depth;
  private final ToLongFunction<String> sizes;
  private final Map<Long, List<Picks>> open = new HashMap<>();
  private final Deque<Closed> closed = new ArrayDeque<>();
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
    this.counts = counts;
    this.deliveries = new Deliveries(demand, calendar);
    this.rankers = rankers;
    this.depth = scoring.depth();
    this.sizes = scoring.sizes();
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
    int nodes = demand.nodeCount();
    for (int i = 0; i < Math.min(nodes, NODES_A_PERIOD); i++) {
      picks.add(pick((int) ((turn * NODES_A_PERIOD + i) % nodes), period));
    }
    open.put(period, picks);
  }

  @Override
  public void close(long period) {
    List<Picks> picks = open.remove(period);
    if (picks != null) {
      Int2ObjectMap<PeriodResult> results = new Int2ObjectOpenHashMap<>();
      picks.forEach(each -> results.put(each.scope(), score(each, period)));
      closed.add(new Closed(period, results));
      if (closed.size() > PERIODS_KEPT) {
        closed.remove();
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
          picks.forEach(each -> each.write(out));
        });
    out.putCount(closed.size());
    for (Closed each : closed) {
      out.putCount(each.period());
      out.putCount(each.byScope().size());
      for (Int2ObjectMap.Entry<PeriodResult> entry : each.byScope().int2ObjectEntrySet()) {
        out.putSigned(entry.getIntKey());
        entry.getValue().write(out);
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
        picks.add(Picks.read(in, renumbered));
      }
    }
    for (int periodsLeft = in.getSize(); periodsLeft > 0; periodsLeft--) {
      Closed each = new Closed(in.getCount(), new Int2ObjectOpenHashMap<>());
      for (int left = in.getSize(); left > 0; left--) {
        each.byScope().put((int) in.getSigned(), PeriodResult.read(in));
      }
      closed.add(each);
    }
    deliveries.read(in, renumbered);
  }

  Scoreboard board(int scope, int c) {
    List<Scoreboard.Period> periods = new ArrayList<>();
    for (Closed each : closed) {
      PeriodResult result = each.byScope().get(scope);
      if (result != null && !result.total().equals(Traffic.NONE)) {
        Map<String, Traffic> earned = new LinkedHashMap<>();
        result.byEstimator().forEach((name, earnings) -> earned.put(name, earnings.ofTop(c)));
        double mostBytes = result.mostBytes().ofTop(c).bytes();
        earned.computeIfPresent(
            Scoreboard.BEST, (name, best) -> new Traffic(best.views(), mostBytes));
        periods.add(new Scoreboard.Period(calendar.startOf(each.period()), result.total(), earned));
      }
    }
    return new Scoreboard(periods, deliveries.reports(scope));
  }

  private Picks pick(int scope, long period) {
    long start = calendar.startOf(period);
    Map<String, int[]> byEstimator = new LinkedHashMap<>();
    rankers.forEach(
        (name, ranker) -> {
          List<Ranked> top = ranker.top(scope, depth, start, calendar.startOf(period + 1) - start);
          byEstimator.put(name, top.stream().mapToInt(Ranked::video).toArray());
        });
    return new Picks(scope, byEstimator);
  }

  private PeriodResult score(Picks picks, long period) {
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
        total.bytes() > 0 ? best(traffic, Traffic::bytes) : new Earnings(List.of()));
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
