package io.marquee.simulate.cache;

import io.marquee.simulate.replay.ScoreSource;
import io.marquee.simulate.replay.Scores;
import io.marquee.simulate.replay.Stage;
import java.util.List;

/** Replacement by score. Every edge and capacity reads the one set of scores. */
final class ScoredPolicy extends OnDemandPolicy {
  private final ScoreSource source;

  ScoredPolicy(ScoreSource source) {
    this.source = source;
  }

  @Override
  Session start(Stage stage) {
    Scores scores = source.start().apply(stage);
    return new Session() {
      @Override
      public Cache make(CacheSpace space, int edge) {
        return new ScoredCache(space, stage.trace(), scores, edge);
      }

      @Override
      public void serve(List<EdgeCaches> byCapacity, int from, int to) {
        for (int row = from; row < to; row++) {
          scores.observe(row);
          Session.super.serve(byCapacity, row, row + 1);
        }
      }
    };
  }

  @Override
  public boolean sharesWork() {
    return true;
  }

  @Override
  public double heapBytes(Stage stage, int capacities) {
    return super.heapBytes(stage, capacities) + source.heapBytes().applyAsDouble(stage);
  }
}
