package io.marquee.place.placement.solver;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.DoubleConsumer;

/**
 * Whole copies placed by popularity alone, blind to which caches a video's own viewers reach.
 * Algorithm 3 runs on the exact curve of Eq. 2, and each copy goes to the emptiest cache.
 */
public final class FixedWhole {
  private static final long SEED = 1;

  private record NextCopy(int video, int copiesSoFar, double gain) {}

  private final PlacementProblem problem;
  private final Allocation allocation;
  private final int[] caches;
  private final long[] free;
  private final double[] miss;
  private final boolean countsBytes;
  private final Random random = new Random(SEED);

  private FixedWhole(PlacementProblem problem) {
    this.problem = problem;
    allocation = new Allocation(problem);
    caches = problem.reachedCaches();
    free = allocation.wholeRoom();
    countsBytes = problem.countsBytes();
    miss = new double[caches.length + 1];
    double[] shares = problem.reachShares();
    for (int reach = 1; reach <= caches.length; reach++) {
      if (shares[reach] > 0) {
        double[] chances = missChances(caches.length, reach);
        for (int copies = 0; copies < miss.length; copies++) {
          miss[copies] += shares[reach] * chances[copies];
        }
      }
    }
  }

  static Allocation place(PlacementProblem problem, DoubleConsumer progress) {
    return new FixedWhole(problem).fill(progress);
  }

  /** By number of copies, the chance that {@code reach} caches drawn at random hold none. */
  public static double[] missChances(int caches, int reach) {
    double[] chances = new double[caches + 1];
    chances[0] = 1;
    for (int copies = 0; copies < caches - reach; copies++) {
      chances[copies + 1] = chances[copies] * (caches - reach - copies) / (caches - copies);
    }
    return chances;
  }

  private Allocation fill(DoubleConsumer progress) {
    PriorityQueue<NextCopy> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(NextCopy::gain).reversed().thenComparing(NextCopy::video));
    for (int video = 0; video < problem.videos.size(); video++) {
      queue.add(nextCopy(video, 0));
    }
    while (!queue.isEmpty()) {
      progress.accept(1 - (double) queue.size() / problem.videos.size());
      NextCopy copy = queue.remove();
      int cache = emptiestFor(copy.video());
      if (cache >= 0) {
        allocation.raise(cache, copy.video(), 1);
        free[cache] -= problem.weightOf(cache, copy.video());
        if (miss[copy.copiesSoFar() + 1] > 0) {
          queue.add(nextCopy(copy.video(), copy.copiesSoFar() + 1));
        }
      }
    }
    return allocation;
  }

  private NextCopy nextCopy(int video, int copies) {
    double gain = problem.viewersOfVideo[video] * (miss[copies] - miss[copies + 1]);
    return new NextCopy(video, copies, countsBytes ? gain / problem.size[video] : gain);
  }

  /** Ties are drawn, or a video's copies would bunch in caches that are listed together. */
  private int emptiestFor(int video) {
    int emptiest = -1;
    double mostFree = 0;
    for (int cache : IntArrays.shuffle(caches, random)) {
      double share = (double) free[cache] / problem.capacity(cache);
      if (share > mostFree
          && problem.weightOf(cache, video) <= free[cache]
          && allocation.fraction(cache, video) == 0) {
        emptiest = cache;
        mostFree = share;
      }
    }
    return emptiest;
  }
}
