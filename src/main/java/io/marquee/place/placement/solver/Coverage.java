package io.marquee.place.placement.solver;

import java.util.Arrays;
import java.util.BitSet;

/** A set of whole copies, with what each slot is worth kept up to date. Not thread-safe. */
final class Coverage {
  private final PlacementProblem problem;
  private final BitSet held = new BitSet();
  private final int[] copiesInReach;
  private final double[] worth;
  // Tells a slot that is worth nothing from one whose worth is a residue of rounding.
  private final int[] audiencesAtStake;
  private double served;

  Coverage(PlacementProblem problem) {
    this.problem = problem;
    copiesInReach = new int[problem.viewers.length];
    worth = new double[problem.slots()];
    audiencesAtStake = new int[problem.slots()];
    Arrays.setAll(worth, slot -> problem.audiencesOfSlot.sum(slot, problem.viewers));
    Arrays.setAll(audiencesAtStake, problem.audiencesOfSlot::count);
  }

  /** The viewers that a copy here serves, or would serve, and no other copy does. */
  double worth(int slot) {
    return audiencesAtStake[slot] == 0 ? 0 : Math.max(worth[slot], Double.MIN_NORMAL);
  }

  boolean holds(int slot) {
    return held.get(slot);
  }

  BitSet copies() {
    return (BitSet) held.clone();
  }

  double served() {
    return served;
  }

  /** Adds the slot's copy if it is absent, and drops it if it is there. */
  void flip(int slot) {
    int change = held.get(slot) ? -1 : 1;
    held.flip(slot);
    served += change * worth(slot);
    AdjacencyLists audiences = problem.audiencesOfSlot;
    for (int i = audiences.from(slot); i < audiences.to(slot); i++) {
      int audience = audiences.target(i);
      int otherCopies = copiesInReach[audience] - (change < 0 ? 1 : 0);
      copiesInReach[audience] += change;
      if (otherCopies <= 1) {
        shiftStakes(audience, slot, otherCopies == 1, -change);
      }
    }
  }

  /** An audience counts for its only copy or, while it has none, for every slot in its reach. */
  private void shiftStakes(int audience, int flipped, boolean hasAnotherCopy, int change) {
    AdjacencyLists reach = problem.slotsOfAudience;
    for (int i = reach.from(audience); i < reach.to(audience); i++) {
      int slot = reach.target(i);
      if (slot != flipped && (!hasAnotherCopy || held.get(slot))) {
        audiencesAtStake[slot] += change;
        worth[slot] += change * problem.viewers[audience];
      }
    }
  }
}
