package io.marquee.simulate.preplace;

import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Scores;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.TrueRates;
import io.marquee.simulate.trace.TrueRates.Newcomer;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.stream.IntStream;

/** Sets each cache to the top of a ranking. One ranking of an edge serves all its capacities. */
final class ScoredPlacer implements Placer {
  private static final int FIRST_DEPTH_IN_BYTES = 256;

  private final Stage stage;
  private final Scores scores;
  private final boolean oracle;
  private final int videos;
  private final List<Newcomer> newcomers;
  private final List<int[]> newcomerRanks;

  /** How deep rankings are asked for. It only grows, so estimators can keep their leaders. */
  private int depth = 1;

  private int[] ranking = {};
  private int rankedDepth;
  private int rankedPeriod = -1;
  private int rankedEdge;

  ScoredPlacer(Stage stage, Scores scores, boolean oracle) {
    this.stage = stage;
    this.scores = scores;
    this.oracle = oracle;
    videos = stage.trace().catalogue().count();
    TrueRates truth = stage.truth();
    newcomers = truth == null ? List.of() : truth.newcomers();
    newcomerRanks = newcomers.stream().map(each -> new int[stage.periods().count()]).toList();
  }

  @Override
  public IntSet choose(int period, int edge, Capacity capacity, IntSet holding) {
    if (period != rankedPeriod) {
      rankNewcomers(period);
    }
    Packing packing = new Packing(stage.trace().catalogue(), capacity, holding.size());
    long wanted = capacity.inBytes() ? FIRST_DEPTH_IN_BYTES : capacity.amount();
    int offered = 0;
    do {
      rank(period, edge, (int) Math.min(wanted, videos));
      packing.offer(ranking, offered);
      offered = ranking.length;
      wanted = 2L * depth;
    } while (!packing.isFull() && offered == depth && depth < videos);
    return packing.chosen();
  }

  @Override
  public void observe(int row) {
    scores.observe(row);
  }

  @Override
  public boolean dependsOnHolding() {
    return false;
  }

  @Override
  public boolean foreseesEdges() {
    return oracle;
  }

  @Override
  public List<int[]> newcomerRanks() {
    return newcomerRanks;
  }

  private void rank(int period, int edge, int leastDepth) {
    depth = Math.max(depth, leastDepth);
    if (period != rankedPeriod || edge != rankedEdge || depth != rankedDepth) {
      ranking = scores.top(edge, depth, stage.periods().start(period));
      rankedPeriod = period;
      rankedEdge = edge;
      rankedDepth = depth;
    }
  }

  /** A workload with newcomers has one edge, whose keys are its videos. */
  private void rankNewcomers(int period) {
    long at = stage.periods().start(period);
    if (newcomers.isEmpty() || newcomers.get(0).since() >= at) {
      return;
    }
    double[] all = IntStream.range(0, videos).mapToDouble(key -> scores.of(0, key, at)).toArray();
    for (int i = 0; i < newcomers.size(); i++) {
      double own = all[newcomers.get(i).video()];
      newcomerRanks.get(i)[period] =
          1 + (int) IntStream.range(0, videos).filter(key -> all[key] > own).count();
    }
  }
}
