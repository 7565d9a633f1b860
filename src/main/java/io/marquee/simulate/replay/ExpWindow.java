package io.marquee.simulate.replay;

import io.marquee.event.Micros;
import java.util.Arrays;

/**
 * Eq. 2 of Avramova et al. At each request every video's π is multiplied by λ = exp(-B·gap), and
 * the requested one gains 1 - λ. The gap is since the edge's last request for any video, so unlike
 * in LRFU a request weighs as much as the silence before it.
 *
 * <p>A score is log π + B·t, which stays as it is while its video is idle and cannot underflow.
 */
final class ExpWindow implements Scores {
  private final Stage stage;
  private final double decayPerMicro;
  private final long origin;
  private final long[] lastRequests;
  private final double[][] scores;

  ExpWindow(Stage stage, double decayPerDay) {
    this.stage = stage;
    decayPerMicro = decayPerDay / Micros.DAY;
    origin = stage.periods().start(0);
    lastRequests = new long[stage.edges().count()];
    scores = new double[lastRequests.length][];
    Arrays.fill(lastRequests, origin);
    for (int edge = 0; edge < scores.length; edge++) {
      scores[edge] = new double[stage.edges().keyCount(edge)];
      Arrays.fill(scores[edge], Double.NEGATIVE_INFINITY);
    }
  }

  @Override
  public void observe(int row) {
    int edge = stage.edges().of(row);
    int key = stage.edges().key(row);
    long time = stage.trace().time(row);
    // Requests with one timestamp are a moment apart, or all but the first would weigh nothing.
    double gap = (double) Math.max(1, time - lastRequests[edge]);
    double elapsed = decayPerMicro * (double) (time - origin);
    double gain = -Math.expm1(-decayPerMicro * gap);
    scores[edge][key] = Math.log(Math.exp(scores[edge][key] - elapsed) + gain) + elapsed;
    lastRequests[edge] = time;
  }

  @Override
  public double of(int edge, int key, long at) {
    return scores[edge][key];
  }

  @Override
  public int[] top(int edge, int count, long at) {
    int[] keys = ScoreHeap.top(scores[edge].length, count, key -> scores[edge][key]);
    return Arrays.stream(keys).map(key -> stage.edges().video(edge, key)).toArray();
  }

  @Override
  public long epoch(long at) {
    return 0;
  }

  @Override
  public boolean drifts() {
    return false;
  }
}
