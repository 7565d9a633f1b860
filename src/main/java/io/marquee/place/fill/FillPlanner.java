package io.marquee.place.fill;

import io.marquee.input.Amount;
import io.marquee.place.knapsack.Knapsack;
import io.marquee.place.knapsack.Knapsack.Item;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Chooses what one cache should hold, so as to cause the least upstream traffic over a horizon:
 * expected misses, plus fills. A pure function, which plans and the simulator both call.
 *
 * <p>A video that is held is worth its expected traffic, and one that is not is worth that less its
 * fill. Packing by that worth makes a swap only when its saving exceeds its fill.
 */
public final class FillPlanner {
  public static final double MAX_FILL_COST = 1e6;

  /**
   * A video that the cache holds or might hold.
   *
   * @param requests expected over the horizon
   * @param size in bytes; read only where the rules count bytes
   */
  public record Candidate(double requests, long size, boolean held, boolean pinned) {
    Candidate withHeld(boolean isHeld) {
      return new Candidate(requests, size, isHeld, pinned);
    }
  }

  /**
   * What a plan must keep to.
   *
   * @param budget the most that may be added
   * @param savesBytes whether traffic is counted in bytes, or else in requests
   * @param fillCost what a fill costs, in misses of the same video
   */
  public record Rules(Amount capacity, Amount budget, boolean savesBytes, double fillCost) {
    /** The traffic that so many requests for a video of this size make. */
    double traffic(double requests, long size) {
      return savesBytes ? requests * size : requests;
    }

    Rules withoutBudget() {
      return new Rules(capacity, Amount.UNLIMITED, savesBytes, fillCost);
    }
  }

  private final List<Candidate> candidates;
  private final Rules rules;

  private FillPlanner(List<Candidate> candidates, Rules rules) {
    this.candidates = candidates;
    this.rules = rules;
  }

  /**
   * The positions of the candidates to hold. Unless the budget stopped it, planning again from
   * there moves nothing. Between equals, a held video wins, then the one listed first.
   *
   * @throws IllegalArgumentException if the pinned videos exceed the capacity or the budget
   */
  public static BitSet plan(List<Candidate> candidates, Rules rules) {
    FillPlanner planner = new FillPlanner(candidates, rules);
    BitSet holding = new BitSet();
    for (int i = 0; i < candidates.size(); i++) {
      holding.set(i, candidates.get(i).held() || candidates.get(i).pinned());
    }
    // A large knapsack is solved only nearly. Going on until nothing moves leaves no gain for a
    // second plan to find; it ends, because each round that fits holds more worth than the last.
    for (BitSet next = planner.improve(holding);
        !next.equals(holding);
        next = planner.improve(holding)) {
      holding = next;
    }
    return holding;
  }

  private BitSet improve(BitSet holding) {
    BitSet next = new BitSet();
    List<Item> held = new ArrayList<>();
    List<Item> others = new ArrayList<>();
    long room = rules.capacity().value();
    long budget = rules.budget().value();
    for (int i = 0; i < candidates.size(); i++) {
      Candidate video = candidates.get(i);
      long weight = rules.capacity().weightOf(video.size());
      long cost = rules.budget().weightOf(video.size());
      budget -= holding.get(i) && !video.held() ? cost : 0;
      if (video.pinned()) {
        next.set(i);
        room -= weight;
      } else if (holding.get(i)) {
        held.add(new Item(i, rules.traffic(video.requests(), video.size()), weight, 0));
      } else {
        double net = rules.traffic(video.requests() - rules.fillCost(), video.size());
        others.add(new Item(i, net, weight, cost));
      }
      if (room < 0 || budget < 0) {
        throw new IllegalArgumentException("the pinned videos exceed the capacity or the budget");
      }
    }
    choose(held, others, room, budget).forEach(item -> next.set(item.id()));
    return next;
  }

  private static List<Item> choose(List<Item> held, List<Item> others, long room, long budget) {
    List<Item> offered = new ArrayList<>(held);
    offered.addAll(others);
    FillSelection chosen = new FillSelection(held, Knapsack.best(offered, room, budget), room);
    chosen.undoSwapsThatDoNotPay();
    boolean heldFits = Knapsack.inTurn(held, room, 0).size() == held.size();
    return heldFits && !Knapsack.isGain(Knapsack.valueOf(chosen.items()), Knapsack.valueOf(held))
        ? held
        : chosen.items();
  }
}
