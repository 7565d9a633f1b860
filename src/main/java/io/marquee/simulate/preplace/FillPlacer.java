package io.marquee.simulate.preplace;

import io.marquee.event.Micros;
import io.marquee.forecast.Ranker;
import io.marquee.input.Amount;
import io.marquee.input.Spec;
import io.marquee.place.fill.FillPlanner;
import io.marquee.place.fill.FillPlanner.Candidate;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.EngineFeed;
import io.marquee.simulate.replay.Policy;
import io.marquee.simulate.replay.ScoreSource;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Carries out a fill plan at the start of every period: the service's planner, on {@code auto}. */
final class FillPlacer implements Placer {
  private static final String FORECAST = "auto";
  private static final int FIRST_DEPTH_IN_BYTES = 256;

  /**
   * A swap stands for its own period and usually the next. Looking much further only adds churn.
   */
  private static final int USUAL_PERIODS_AHEAD = 2;

  private final Stage stage;
  private final Trace.Catalogue catalogue;
  private final EngineFeed feed;
  private final Ranker forecast;
  private final long budget;
  private final double fillCost;

  private FillPlacer(Stage stage, long horizon, long budget, double fillCost) {
    this.stage = stage;
    this.budget = budget;
    this.fillCost = fillCost;
    catalogue = stage.trace().catalogue();
    long ahead = horizon > 0 ? horizon : USUAL_PERIODS_AHEAD * stage.periods().length();
    feed = new EngineFeed(stage, List.of(FORECAST), ahead);
    forecast = feed.ranker(FORECAST);
  }

  /** Reads {@code fill:horizon=6h,budget=20,fill-cost=1}. The budget is in the capacity's unit. */
  static Policy policy(Spec spec) {
    long horizon = Micros.of(spec.duration("horizon", Duration.ZERO));
    long budget = spec.whole("budget", Long.MAX_VALUE, 0, Long.MAX_VALUE);
    double fillCost = spec.decimal("fill-cost", 1, 0, FillPlanner.MAX_FILL_COST);
    return new PreplacePolicy(
        stage -> new FillPlacer(stage, horizon, budget, fillCost),
        ScoreSource.parse(new Spec(FORECAST), 0).heapBytes());
  }

  @Override
  public IntSet choose(int period, int edge, Capacity capacity, IntSet holding) {
    long at = stage.periods().start(period);
    IntList videos = new IntArrayList(holding);
    videos.sort(null);
    Arrays.stream(leaders(edge, capacity, at))
        .filter(v -> !holding.contains(v))
        .forEach(videos::add);
    List<Candidate> candidates = new ArrayList<>();
    for (int video : videos) {
      double requests = Math.max(0, feed.key(forecast, edge, video, at));
      long size = capacity.weight(catalogue, video);
      candidates.add(new Candidate(requests, size, holding.contains(video), false));
    }
    boolean inBytes = capacity.inBytes();
    FillPlanner.Rules rules =
        new FillPlanner.Rules(
            new Amount(capacity.amount(), inBytes), new Amount(budget, inBytes), inBytes, fillCost);
    return IntOpenHashSet.toSet(FillPlanner.plan(candidates, rules).stream().map(videos::getInt));
  }

  @Override
  public void observe(int row) {
    feed.observe(row);
  }

  /**
   * Enough of the top videos to fill the cache; in bytes twice over, so that gaps can be packed.
   */
  private int[] leaders(int edge, Capacity capacity, long at) {
    if (!capacity.inBytes()) {
      return feed.top(forecast, edge, (int) Math.min(capacity.amount(), catalogue.count()), at);
    }
    for (int depth = FIRST_DEPTH_IN_BYTES; ; depth *= 2) {
      int[] top = feed.top(forecast, edge, depth, at);
      double bytes =
          Arrays.stream(top)
              .mapToLong(catalogue::size)
              .filter(size -> size <= capacity.amount())
              .asDoubleStream()
              .sum();
      if (top.length < depth || bytes >= 2.0 * capacity.amount()) {
        return top;
      }
    }
  }
}
