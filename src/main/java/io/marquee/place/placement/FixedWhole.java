package io.marquee.place.placement;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.DoubleConsumer;

/**
 * Whole copies placed by popularity alone, blind to which caches a video's own viewers reach.
 * Algorithm 3 runs on the exact curve of Eq. 2, and each copy goes to the emptiest cache.
 */
final class FixedWhole {
  private static final long SEED = 1;

  private record NextCopy(int video, int copiesSoFar, double gain) {}

  private final Network network;
  private final Layout layout;
  private final int[] caches;
  private final long[] free;
  private final double[] miss;
  private final boolean countsBytes;
  private final Random random = new Random(SEED);

  private FixedWhole(Network network) {
    this.network = network;
    layout = new Layout(network);
    caches = network.reachedCaches();
    free = layout.wholeRoom();
    countsBytes = network.countsBytes();
    miss = new double[caches.length + 1];
    double[] shares = network.reachShares();
    for (int reach = 1; reach <= caches.length; reach++) {
      if (shares[reach] > 0) {
        double[] chances = missChances(caches.length, reach);
        for (int copies = 0; copies < miss.length; copies++) {
          miss[copies] += shares[reach] * chances[copies];
        }
      }
    }
  }

  static Layout place(Network network, DoubleConsumer progress) {
    return new FixedWhole(network).fill(progress);
  }

  /** By number of copies, the chance that {@code reach} caches drawn at random hold none. */
  static double[] missChances(int caches, int reach) {
    double[] chances = new double[caches + 1];
    chances[0] = 1;
    for (int copies = 0; copies < caches - reach; copies++) {
      chances[copies + 1] = chances[copies] * (caches - reach - copies) / (caches - copies);
    }
    return chances;
  }

  private Layout fill(DoubleConsumer progress) {
    PriorityQueue<NextCopy> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(NextCopy::gain).reversed().thenComparing(NextCopy::video));
    for (int video = 0; video < network.videos.size(); video++) {
      queue.add(nextCopy(video, 0));
    }
    while (!queue.isEmpty()) {
      progress.accept(1 - (double) queue.size() / network.videos.size());
      NextCopy copy = queue.remove();
      int cache = emptiestFor(copy.video());
      if (cache >= 0) {
        layout.raise(cache, copy.video(), 1);
        free[cache] -= network.weightOf(cache, copy.video());
        if (miss[copy.copiesSoFar() + 1] > 0) {
          queue.add(nextCopy(copy.video(), copy.copiesSoFar() + 1));
        }
      }
    }
    return layout;
  }

  private NextCopy nextCopy(int video, int copies) {
    double gain = network.viewersOfVideo[video] * (miss[copies] - miss[copies + 1]);
    return new NextCopy(video, copies, countsBytes ? gain / network.size[video] : gain);
  }

  /** Ties are drawn, or a video's copies would bunch in caches that are listed together. */
  private int emptiestFor(int video) {
    int emptiest = -1;
    double mostFree = 0;
    for (int cache : IntArrays.shuffle(caches, random)) {
      double share = (double) free[cache] / network.capacity(cache);
      if (share > mostFree
          && network.weightOf(cache, video) <= free[cache]
          && layout.fraction(cache, video) == 0) {
        emptiest = cache;
        mostFree = share;
      }
    }
    return emptiest;
  }
}
