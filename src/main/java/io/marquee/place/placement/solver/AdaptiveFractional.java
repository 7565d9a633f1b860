package io.marquee.place.placement.solver;

/** Turns the fractional optimum into a layout that stores nothing needlessly. */
final class AdaptiveFractional {
  private static final double DUST = 1e-7;

  private AdaptiveFractional() {}

  static Allocation place(PlacementProblem problem, PrimalDual.Solution optimum) {
    double[] fractions = optimum.fractions().clone();
    Allocation allocation = new Allocation(problem);
    for (int slot = 0; slot < fractions.length; slot++) {
      if (fractions[slot] > 0) {
        fractions[slot] -= surplus(problem, slot, fractions);
      }
      if (fractions[slot] * problem.weight[slot] > DUST) {
        allocation.raise(slot, fractions[slot]);
      }
    }
    return allocation;
  }

  /** How much of a slot's fraction none of its audiences would miss. */
  private static double surplus(PlacementProblem problem, int slot, double[] fractions) {
    AdjacencyLists audiences = problem.audiencesOfSlot;
    double surplus = fractions[slot];
    for (int i = audiences.from(slot); i < audiences.to(slot) && surplus > 0; i++) {
      surplus = Math.min(surplus, problem.slotsOfAudience.sum(audiences.target(i), fractions) - 1);
    }
    return Math.max(0, surplus);
  }
}
