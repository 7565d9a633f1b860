package io.marquee.estimate.k;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.GammaDistribution;

/**
 * The distribution of MIPD's distance for a video of rate one, as a table that can be inverted
 * quickly. It is the shifted gamma with the true mean, variance and skew, and is exact for k = 1.
 */
final class DistanceLaw {
  private static final int POINTS = 1024;
  private static final double TAIL = 1e-15;

  private final double[] hazards = new double[POINTS];
  private final double[] distances = new double[POINTS];

  DistanceLaw(long k) {
    double sum = k * (k + 1.0) / 2;
    double sumOfSquares = sum * (2 * k + 1.0) / 3;
    double sumOfCubes = sum * sum;
    double scale = sumOfCubes / sumOfSquares;
    double shape = sumOfSquares / (scale * scale);
    double shift = Math.max(0, sum - shape * scale);
    GammaDistribution gamma = GammaDistribution.of(shape, scale);
    double lowest = gamma.inverseCumulativeProbability(TAIL);
    double highest = gamma.inverseSurvivalProbability(TAIL);
    for (int i = 0; i < POINTS; i++) {
      double x = lowest * Math.pow(highest / lowest, i / (POINTS - 1.0));
      double below = gamma.cumulativeProbability(x);
      hazards[i] = below < 0.5 ? -Math.log1p(-below) : -Math.log(gamma.survivalProbability(x));
      distances[i] = shift + x;
    }
  }

  /** The distance that is exceeded with probability e^-hazard. */
  double distanceAt(double hazard) {
    int found = Arrays.binarySearch(hazards, hazard);
    int above = Math.min(POINTS - 1, Math.max(1, found < 0 ? -found - 1 : found));
    double between = (hazard - hazards[above - 1]) / (hazards[above] - hazards[above - 1]);
    return distances[above - 1] + between * (distances[above] - distances[above - 1]);
  }
}
