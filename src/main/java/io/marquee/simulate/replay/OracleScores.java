package io.marquee.simulate.replay;

import io.marquee.simulate.trace.TrueRates;

/**
 * The requests that a workload's model expects over the next {@code span}. Workloads have one edge,
 * so a key is a video.
 */
record OracleScores(TrueRates truth, int videos, long span) implements Scores {
  @Override
  public void observe(int row) {}

  @Override
  public double of(int edge, int key, long at) {
    double expected = truth.expected(key, at, at + span);
    return expected > 0 ? expected : Double.NEGATIVE_INFINITY;
  }

  @Override
  public int[] top(int edge, int count, long at) {
    return ScoreHeap.top(videos, count, video -> of(edge, video, at));
  }

  @Override
  public long epoch(long at) {
    return truth.epoch(at);
  }

  @Override
  public boolean drifts() {
    return true;
  }
}
