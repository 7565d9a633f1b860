package io.marquee.estimate;

/**
 * An expert of Ben Hassine et al.: it predicts the requests of the period under way from the counts
 * of those before it. Both of the paper's experts turn out to be weighted sums of those counts.
 */
public final class Expert implements Estimator {
  private final PeriodCounts counts;

  /** From the last complete period backwards. */
  private final double[] weights;

  private Expert(PeriodCounts counts, double... weights) {
    this.counts = counts;
    this.weights = weights;
  }

  /** Predicts the last period's count. */
  public static Expert basic(PeriodCounts counts) {
    return new Expert(counts, 1);
  }

  /**
   * Double exponential smoothing of the cumulative count (Eq. 3), less the count so far.
   *
   * <p>Smoothing starts from the first of the window's cumulative counts, so it sees the counts of
   * {@code window - 1} periods. It is linear, and unrolling it gives the count j periods before the
   * last the weight (j+1)αβ^j - β^(j+1), where β = 1 - α. That spares each row the difference of
   * two large sums, and any work while it is idle.
   */
  public static Expert des(PeriodCounts counts, double alpha, int window) {
    double beta = 1 - alpha;
    double[] weights = new double[window - 1];
    for (int j = 0; j < weights.length; j++) {
      weights[j] = ((j + 1) * alpha - beta) * Math.pow(beta, j);
    }
    return new Expert(counts, weights);
  }

  @Override
  public double key(Row row, Moment moment) {
    long last = counts.periodOf(moment.now()) - 1;
    long idle = Math.max(0, last - counts.periodOf(row.lastTime()));
    double predicted = 0;
    for (long j = idle; j < weights.length; j++) {
      predicted += weights[(int) j] * (double) counts.requestsIn(row, last - j);
    }
    return predicted;
  }

  @Override
  public long epoch(Moment moment) {
    return counts.periodOf(moment.now());
  }

  /** Below an α of one half, the newest count has a negative weight. */
  @Override
  public boolean drifts() {
    return weights[0] < 0;
  }

  @Override
  public Scale scale() {
    return Scale.EXPECTED_REQUESTS;
  }
}
