package io.marquee.estimate.k;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The probability that MIPD puts two videos in the right order, when both have Poisson requests and
 * one has {@code ratio} times the rate of the other.
 *
 * <p>The gap before the newest request is part of all k ages, the one before it of k - 1, and so
 * on. The distance is therefore the sum of j·X_j, for independent exponential gaps X_j. Theorem 1
 * of the paper takes the k ages themselves to be independent, which understates the variance by a
 * factor of (2k + 1) / 3.
 */
final class PairOrder {
  /** The exact method takes k² steps. By here the gamma form is within 0.0001 of it. */
  private static final int LARGEST_EXACT_K = 2000;

  /** Above this shape the beta function converges slowly, and the normal form is as good. */
  private static final double LARGEST_BETA_SHAPE = 1e7;

  private PairOrder() {}

  /** What Theorem 1 claims. */
  static double claimed(long k, double ratio) {
    return gammaRace(k * (k + 1.0) / 2, ratio);
  }

  /** With each distance taken as the gamma variable of the same mean and true variance. */
  static double gammaForm(long k, double ratio) {
    return gammaRace(3 * k * (k + 1.0) / (2 * (2 * k + 1.0)), ratio);
  }

  /** The true probability. */
  static double actual(long k, double ratio) {
    return k > LARGEST_EXACT_K ? gammaForm(k, ratio) : exact((int) k, ratio);
  }

  /**
   * Each distance is a run through k exponential stages of means 1/λ to k/λ. They have no memory,
   * so the chance that the faster video ends first depends only on the stages each has left.
   */
  private static double exact(int k, double ratio) {
    double[] winsWithRivalStages = new double[k + 1];
    Arrays.fill(winsWithRivalStages, 1, k + 1, 1);
    for (int own = 1; own <= k; own++) {
      for (int rival = 1; rival <= k; rival++) {
        double ownStageFirst = ratio * rival / (ratio * rival + own);
        winsWithRivalStages[rival] =
            ownStageFirst * winsWithRivalStages[rival]
                + (1 - ownStageFirst) * winsWithRivalStages[rival - 1];
      }
    }
    return winsWithRivalStages[k];
  }

  private static double gammaRace(double shape, double ratio) {
    if (shape > LARGEST_BETA_SHAPE) {
      return NormalDistribution.of(0, Math.sqrt(2 / shape)).cumulativeProbability(Math.log(ratio));
    }
    return RegularizedBeta.value(ratio / (1 + ratio), shape, shape);
  }
}
