package io.marquee.place.placement;

/** Turns the fractional optimum into a layout that stores nothing needlessly. */
final class AdaptiveFractional {
  private static final double DUST = 1e-7;

  private AdaptiveFractional() {}

  static Layout place(Network network, PrimalDual.Solution optimum) {
    double[] fractions = optimum.fractions().clone();
    Layout layout = new Layout(network);
    for (int slot = 0; slot < fractions.length; slot++) {
      if (fractions[slot] > 0) {
        fractions[slot] -= surplus(network, slot, fractions);
      }
      if (fractions[slot] * network.weight[slot] > DUST) {
        layout.raise(slot, fractions[slot]);
      }
    }
    return layout;
  }

  /** How much of a slot's fraction none of its audiences would miss. */
  private static double surplus(Network network, int slot, double[] fractions) {
    Links audiences = network.audiencesOfSlot;
    double surplus = fractions[slot];
    for (int i = audiences.from(slot); i < audiences.to(slot) && surplus > 0; i++) {
      surplus = Math.min(surplus, network.slotsOfAudience.sum(audiences.target(i), fractions) - 1);
    }
    return Math.max(0, surplus);
  }
}
