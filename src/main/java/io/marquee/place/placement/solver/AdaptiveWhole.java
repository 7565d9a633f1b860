package io.marquee.place.placement.solver;

import io.marquee.place.knapsack.Knapsack;
import io.marquee.place.knapsack.Knapsack.Item;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;

/**
 * Adaptive whole placement: the paper's greedy peeling, then a local search. Not thread-safe.
 *
 * <p>With the other caches held still, videos do not affect each other, so one cache's best content
 * is a knapsack. The search solves that for each cache in turn, with the worth of every copy
 * blurred by noise that fades to nothing, which lets it leave a local optimum.
 *
 * <p>A sweep visits every slot, and there are fewer sweeps the larger the problem. The noise and
 * the numbers of sweeps and kicks were set by hand, with the paper's system in view. They change
 * how near the bound it comes, and never whether it fits.
 */
public final class AdaptiveWhole {
  private static final long SEED = 1;
  private static final int MAX_SWEEPS = 400;
  private static final double MAX_SLOT_VISITS = 1e8;
  private static final int MAX_KICKS = 100;
  private static final int MAX_KICKED_SLOTS = 20_000;
  private static final int MAX_SETTLING_SWEEPS = 20;
  private static final double FIRST_NOISE = 0.3;

  private record Bid(int slot, double density) {}

  private static final Comparator<Bid> HIGHEST_FIRST =
      (a, b) ->
          a.density() == b.density()
              ? Integer.compare(a.slot(), b.slot())
              : Double.compare(b.density(), a.density());

  private final PlacementProblem problem;
  private final long[] room;
  private final int[][] openSlots;
  private final Coverage coverage;
  private final SplittableRandom random = new SplittableRandom(SEED);
  private BitSet best = new BitSet();
  private double mostServed;

  /** Peels greedily within the room that {@code around} leaves, passing over the videos in it. */
  public AdaptiveWhole(PlacementProblem problem, Allocation around) {
    this.problem = problem;
    room = around.wholeRoom();
    coverage = new Coverage(problem);
    BitSet placed = new BitSet();
    for (int cache = 0; cache < room.length; cache++) {
      Arrays.stream(around.videosIn(cache)).forEach(placed::set);
    }
    openSlots = new int[room.length][];
    for (int cache = 0; cache < room.length; cache++) {
      IntArrayList open = new IntArrayList();
      int end = problem.firstSlotOfCache[cache + 1];
      for (int slot = problem.firstSlotOfCache[cache]; slot < end; slot++) {
        if (!placed.get(problem.videoOfSlot[slot]) && problem.weight[slot] <= room[cache]) {
          open.add(slot);
        }
      }
      openSlots[cache] = open.toIntArray();
    }
    peel();
  }

  public static Allocation place(PlacementProblem problem, DoubleConsumer progress) {
    Allocation allocation = new Allocation(problem);
    AdaptiveWhole copies = new AdaptiveWhole(problem, allocation);
    copies.improve(progress);
    copies.addTo(allocation);
    return allocation;
  }

  /** The viewers that the whole copies serve. */
  public double served() {
    return coverage.served();
  }

  void addTo(Allocation allocation) {
    coverage.copies().stream().forEach(slot -> allocation.raise(slot, 1));
  }

  /** Searches for a better placement, and never ends on a worse one. */
  void improve(DoubleConsumer progress) {
    settle();
    keepIfBest();
    int sweeps = (int) Math.min(MAX_SWEEPS, MAX_SLOT_VISITS / (problem.slots() + 1));
    for (int sweep = 0; sweep < sweeps; sweep++) {
      double done = (double) sweep / sweeps;
      progress.accept(done);
      for (int cache = 0; cache < room.length; cache++) {
        shake(cache, FIRST_NOISE * (1 - done));
      }
      keepIfBest();
    }
    int kicks = Math.min(MAX_KICKS, MAX_KICKED_SLOTS / (problem.slots() + 1));
    for (int kick = 0; kick < kicks; kick++) {
      progress.accept(1);
      returnToBest();
      kick(random.nextInt(room.length));
      keepIfBest();
    }
    returnToBest();
    settle();
  }

  private void keepIfBest() {
    if (Knapsack.isGain(served(), mostServed)) {
      best = coverage.copies();
      mostServed = served();
    }
  }

  private void returnToBest() {
    BitSet differing = coverage.copies();
    differing.xor(best);
    differing.stream().forEach(coverage::flip);
  }

  /** In a small problem the better plan can be a long jump away: one cache yields to the others. */
  private void kick(int cache) {
    Arrays.stream(openSlots[cache])
        .filter(slot -> coverage.holds(slot) && random.nextBoolean())
        .forEach(coverage::flip);
    int other = random.nextInt(room.length);
    shake(other, 1);
    for (int i = 1; i < room.length; i++) {
      repack((other + i) % room.length);
    }
    settle();
  }

  /** Algorithms 1 and 3. A slot's worth only falls, so a stale bid is renewed when it comes up. */
  private void peel() {
    long[] free = room.clone();
    PriorityQueue<Bid> bids = new PriorityQueue<>(HIGHEST_FIRST);
    for (int[] slots : openSlots) {
      for (int slot : slots) {
        bids.add(new Bid(slot, density(slot)));
      }
    }
    while (!bids.isEmpty()) {
      Bid bid = bids.remove();
      int slot = bid.slot();
      int cache = problem.cacheOfSlot[slot];
      if (problem.weight[slot] > free[cache] || coverage.worth(slot) == 0) {
        continue;
      }
      if (density(slot) < bid.density()) {
        bids.add(new Bid(slot, density(slot)));
      } else {
        coverage.flip(slot);
        free[cache] -= problem.weight[slot];
      }
    }
  }

  /** Refills one cache, densest first, by blurred worth. */
  private void shake(int cache, double noise) {
    List<Bid> bids = new ArrayList<>();
    long free = room[cache];
    double weakest = Double.POSITIVE_INFINITY;
    for (int slot : openSlots[cache]) {
      if (coverage.holds(slot)) {
        Bid bid = new Bid(slot, density(slot) * blur(noise));
        bids.add(bid);
        weakest = Math.min(weakest, bid.density());
        free -= problem.weight[slot];
      }
    }
    for (int slot : openSlots[cache]) {
      if (!coverage.holds(slot)) {
        double density = density(slot) * blur(noise);
        if (density > (problem.weight[slot] <= free ? 0 : weakest)) {
          bids.add(new Bid(slot, density));
        }
      }
    }
    bids.sort(HIGHEST_FIRST);
    free = room[cache];
    for (Bid bid : bids) {
      boolean wanted = bid.density() > 0 && problem.weight[bid.slot()] <= free;
      free -= wanted ? problem.weight[bid.slot()] : 0;
      if (wanted != coverage.holds(bid.slot())) {
        coverage.flip(bid.slot());
      }
    }
  }

  private double blur(double noise) {
    return 1 + noise * (2 * random.nextDouble() - 1);
  }

  private double density(int slot) {
    return coverage.worth(slot) / problem.weight[slot];
  }

  /** Goes on until no single cache can do better, and no copy is idle. */
  private void settle() {
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MAX_SETTLING_SWEEPS; sweep++) {
      changed = false;
      for (int cache = 0; cache < room.length; cache++) {
        changed |= repack(cache);
      }
    }
  }

  private boolean repack(int cache) {
    List<Item> items =
        Arrays.stream(openSlots[cache])
            .mapToObj(slot -> new Item(slot, coverage.worth(slot), problem.weight[slot], 0))
            .toList();
    List<Item> held = items.stream().filter(item -> coverage.holds(item.id())).toList();
    List<Item> next = Knapsack.best(items, room[cache], 0);
    if (!Knapsack.isGain(Knapsack.valueOf(next), Knapsack.valueOf(held))) {
      next = held.stream().filter(item -> item.value() > 0).toList();
    }
    if (next.equals(held)) {
      return false;
    }
    held.forEach(item -> coverage.flip(item.id()));
    next.forEach(item -> coverage.flip(item.id()));
    return true;
  }
}
