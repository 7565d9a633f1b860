package io.marquee.place.placement.solver;

import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * The best fractional placement, and a bound on every placement.
 *
 * <p>Like the paper's Algorithm 2, this moves fractions towards the prices that audiences offer,
 * and raises the price of an audience that is short. It does so in the discrete form of Chambolle
 * and Pock, with step sizes taken from the problem, so there are no rates to tune. Each cache's
 * rent is solved for at every step, so the fractions always fit.
 *
 * <p>The bound needs no convergence. For any price p in [0, 1], min(1, y) is at most 1 - p + p·y.
 * Summing over audiences, and charging any rent r ≥ 0 for storage, no placement serves more than Σ
 * viewers·(1 - p) + Σ r·capacity + Σ max(0, offers to a slot - r·weight).
 *
 * <p>A step visits each link from an audience to a cache a few times. The constants only bound the
 * work, and the bound holds whatever they are.
 */
public final class PrimalDual {
  /** The fraction in each slot, what they serve, and what no placement can exceed. */
  public record Solution(double[] fractions, double served, double upperBound) {}

  private static final int STEPS_PER_ROUND = 40;
  private static final int MIN_ROUNDS = 10;
  private static final int MAX_ROUNDS = 2_000;
  // Work is counted in visits to an audience's link, so the outcome is the same on any machine.
  private static final double MAX_WORK = 4e9;
  private static final double WORK_NOBODY_NOTICES = 2e6;
  private static final double EXACT = 1e-11;
  private static final int MAX_RENT_TRIALS = 100;

  private final PlacementProblem problem;
  private final StorageLimits storage;
  private final double[] stepOfSlot;
  private final double[] offers;
  private final double[] wanted;
  private final double[] lookAhead;
  private Point point;
  private Solution best;

  private record Point(double[] fraction, double[] price, double[] rent) {
    void add(Point other, double share) {
      add(fraction, other.fraction, share);
      add(price, other.price, share);
      add(rent, other.rent, share);
    }

    private static void add(double[] sums, double[] values, double share) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += share * values[i];
      }
    }
  }

  private PrimalDual(PlacementProblem problem, StorageLimits storage) {
    this.problem = problem;
    this.storage = storage;
    stepOfSlot = new double[problem.slots()];
    Arrays.setAll(stepOfSlot, slot -> 1 / problem.audiencesOfSlot.sum(slot, problem.viewers));
    offers = new double[problem.slots()];
    wanted = new double[problem.slots()];
    lookAhead = new double[problem.slots()];
    point = origin();
    best = new Solution(new double[problem.slots()], 0, Double.POSITIVE_INFINITY);
  }

  /** Stops once the gap to the bound is within {@code tolerance} of it, or its work is spent. */
  public static Solution solve(
      PlacementProblem problem, StorageLimits storage, double tolerance, DoubleConsumer progress) {
    PrimalDual solver = new PrimalDual(problem, storage);
    double workPerRound = (double) STEPS_PER_ROUND * problem.slotsOfAudience.targets().length;
    double rounds = Math.max(MIN_ROUNDS, Math.min(MAX_ROUNDS, MAX_WORK / workPerRound));
    double done = 0;
    for (int round = 1; round <= rounds; round++) {
      solver.round();
      double gap = 1 - solver.best.served() / solver.best.upperBound();
      if (!(gap > (round * workPerRound < WORK_NOBODY_NOTICES ? EXACT : tolerance))) {
        break;
      }
      done = Math.max(done, Math.max(round / rounds, Math.log(gap) / Math.log(tolerance)));
      progress.accept(Math.min(1, done));
    }
    return solver.best;
  }

  /** The steps circle the optimum, so a round goes on from their mean when that is closer. */
  private void round() {
    Point mean = origin();
    for (int step = 0; step < STEPS_PER_ROUND; step++) {
      step();
      mean.add(point, 1.0 / STEPS_PER_ROUND);
    }
    if (recordGap(mean) < recordGap(point)) {
      point = mean;
      collectOffers(mean);
    }
  }

  private Point origin() {
    return new Point(
        new double[problem.slots()],
        new double[problem.viewers.length],
        new double[storage.limits()]);
  }

  private void step() {
    double[] fraction = point.fraction();
    for (int slot = 0; slot < wanted.length; slot++) {
      wanted[slot] = fraction[slot] + stepOfSlot[slot] * offers[slot];
    }
    for (int limit = 0; limit < storage.limits(); limit++) {
      double rent = clearingRent(limit, point.rent()[limit]);
      point.rent()[limit] = rent;
      for (int slot = storage.firstSlot()[limit]; slot < storage.firstSlot()[limit + 1]; slot++) {
        double next = clamp(afterRent(slot, rent));
        lookAhead[slot] = 2 * next - fraction[slot];
        fraction[slot] = next;
      }
    }
    AdjacencyLists reach = problem.slotsOfAudience;
    double[] price = point.price();
    Arrays.fill(offers, 0);
    for (int audience = 0; audience < price.length; audience++) {
      double shortfall = 1 - reach.sum(audience, lookAhead);
      price[audience] = clamp(price[audience] + shortfall / reach.count(audience));
      offer(audience, price[audience]);
    }
  }

  private void offer(int audience, double price) {
    if (price > 0) {
      AdjacencyLists reach = problem.slotsOfAudience;
      for (int i = reach.from(audience); i < reach.to(audience); i++) {
        offers[reach.target(i)] += price * problem.viewers[audience];
      }
    }
  }

  private double afterRent(int slot, double rent) {
    return wanted[slot] - stepOfSlot[slot] * problem.weight[slot] * rent;
  }

  /** The least rent at which the wanted fractions fit: Newton's method, kept within a bracket. */
  private double clearingRent(int limit, double guess) {
    double capacity = storage.capacity()[limit];
    double low = -1;
    double high = Double.POSITIVE_INFINITY;
    double rent = guess;
    for (int trial = 0; trial < MAX_RENT_TRIALS; trial++) {
      double excess = -capacity;
      double slope = 0;
      for (int slot = storage.firstSlot()[limit]; slot < storage.firstSlot()[limit + 1]; slot++) {
        double fraction = afterRent(slot, rent);
        if (fraction > 0) {
          double weight = problem.weight[slot];
          excess += weight * (fraction < 1 ? fraction : 1);
          slope += fraction < 1 ? stepOfSlot[slot] * weight * weight : 0;
        }
      }
      if (Math.abs(excess) <= capacity * 1e-12 || (rent == 0 && excess < 0)) {
        return rent;
      }
      low = excess > 0 ? rent : low;
      high = excess > 0 ? high : rent;
      rent = Math.max(0, rent + excess / slope);
      if (rent <= low || rent >= high) {
        high = Math.min(high, prohibitiveRent(limit));
        rent = (Math.max(0, low) + high) / 2;
      }
    }
    return Math.min(high, prohibitiveRent(limit));
  }

  private double prohibitiveRent(int limit) {
    double rent = 0;
    for (int slot = storage.firstSlot()[limit]; slot < storage.firstSlot()[limit + 1]; slot++) {
      rent = Math.max(rent, wanted[slot] / (stepOfSlot[slot] * problem.weight[slot]));
    }
    return rent;
  }

  /** Keeps the best fractions and the best bound yet seen, and returns this point's own gap. */
  private double recordGap(Point at) {
    double served = problem.served(at.fraction());
    double bound = bound(at);
    boolean better = served > best.served();
    best =
        new Solution(
            better ? at.fraction().clone() : best.fractions(),
            better ? served : best.served(),
            Math.min(bound, best.upperBound()));
    return bound - served;
  }

  private void collectOffers(Point at) {
    Arrays.fill(offers, 0);
    for (int audience = 0; audience < problem.viewers.length; audience++) {
      offer(audience, clamp(at.price()[audience]));
    }
  }

  private double bound(Point at) {
    collectOffers(at);
    double bound = 0;
    for (int audience = 0; audience < problem.viewers.length; audience++) {
      bound += problem.viewers[audience] * (1 - clamp(at.price()[audience]));
    }
    for (int limit = 0; limit < storage.limits(); limit++) {
      double rent = at.rent()[limit];
      bound += rent * storage.capacity()[limit];
      for (int slot = storage.firstSlot()[limit]; slot < storage.firstSlot()[limit + 1]; slot++) {
        bound += Math.max(0, offers[slot] - rent * problem.weight[slot]);
      }
    }
    return bound;
  }

  private static double clamp(double value) {
    return value <= 0 ? 0 : value < 1 ? value : 1;
  }
}
