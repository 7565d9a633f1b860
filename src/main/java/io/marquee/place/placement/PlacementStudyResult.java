package io.marquee.place.placement;

import java.util.List;
import java.util.Map;

/**
 * The paper's experiments on one random system.
 *
 * @param upperBounds one for each seed
 * @param expected totals in closed form, which depend on no seed
 * @param fractionalByRank for the first seed, whether the hybrid stores each video as fractions
 */
record PlacementStudyResult(
    RandomSystem system,
    List<Integer> seeds,
    double[] upperBounds,
    List<PolicyRow> policies,
    Expected expected,
    List<Curves> curves,
    Map<String, double[]> copiesByRank,
    boolean[] fractionalByRank) {

  /** A row of Table I, with one figure for each seed. */
  record PolicyRow(String policy, double[] served, double[] shareOfBound) {}

  record Expected(double fixedWholeLowerBound, double fixedWhole, double fixedFractional) {}

  /** For one video with so many viewers: the share served by each number of copies, from none. */
  record Curves(
      int viewers,
      double[] fixedWhole,
      double[] fixedWholeLowerBound,
      double[] fixedFractional,
      double[] adaptiveWhole,
      double[] adaptiveWholeUpperBound,
      double[] adaptiveFractional,
      double[] hybridHull) {}
}
