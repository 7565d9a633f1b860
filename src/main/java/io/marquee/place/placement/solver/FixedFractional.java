package io.marquee.place.placement.solver;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;

/**
 * Equal fractions of the most popular videos in every cache, blind to where each video's viewers
 * are. When every viewer reaches L caches this is the paper's rule: 1/L of as many videos as fit.
 * Otherwise a fraction rises in steps, to 1/L for each L among the cache's viewers.
 */
final class FixedFractional {
  /** Up to {@code fraction}, more of a video helps this many of the cache's viewers. */
  private record Level(double fraction, double viewers) {}

  private record Step(int video, int level, double gain) {}

  private static final double FULL = 1e-6;

  private final PlacementProblem problem;
  private final Allocation allocation;
  private final BitSet shortSomewhere = new BitSet();

  private FixedFractional(PlacementProblem problem) {
    this.problem = problem;
    allocation = new Allocation(problem);
  }

  static Allocation place(PlacementProblem problem, DoubleConsumer progress) {
    FixedFractional policy = new FixedFractional(problem);
    int[] caches = problem.reachedCaches();
    for (int i = 0; i < caches.length; i++) {
      progress.accept((double) i / caches.length);
      policy.fill(caches[i]);
    }
    Arrays.stream(caches).forEach(policy::makeUpForSmallerCaches);
    return policy.allocation;
  }

  private void fill(int cache) {
    List<Level> levels = levels(cache);
    PriorityQueue<Step> steps =
        new PriorityQueue<>(
            Comparator.comparingDouble(Step::gain).reversed().thenComparing(Step::video));
    for (int video = 0; video < problem.videos.size(); video++) {
      steps.add(new Step(video, 0, density(cache, video) * levels.get(0).viewers()));
    }
    while (!steps.isEmpty() && allocation.free(cache) > FULL) {
      Step step = steps.remove();
      int video = step.video();
      double fraction = levels.get(step.level()).fraction();
      allocation.raise(cache, video, fraction);
      int next = step.level() + 1;
      if (allocation.fraction(cache, video) < fraction - FULL) {
        shortSomewhere.set(video);
        break;
      } else if (next < levels.size()) {
        steps.add(new Step(video, next, density(cache, video) * levels.get(next).viewers()));
      }
    }
    steps.forEach(step -> shortSomewhere.set(step.video()));
  }

  /** A cache with room to spare takes more of the videos that others had no room for. */
  private void makeUpForSmallerCaches(int cache) {
    if (allocation.free(cache) > FULL) {
      int[] videos = shortSomewhere.stream().toArray();
      IntArrays.stableSort(videos, (a, b) -> Double.compare(density(cache, b), density(cache, a)));
      for (int i = 0; i < videos.length && allocation.free(cache) > FULL; i++) {
        allocation.raise(cache, videos[i], 1);
      }
    }
  }

  private double density(int cache, int video) {
    return problem.viewersOfVideo[video] / problem.weightOf(cache, video);
  }

  private List<Level> levels(int cache) {
    Map<Integer, Double> viewersByReach = new TreeMap<>();
    AdjacencyLists audiences = problem.audiencesOfSlot;
    int end = audiences.from(problem.firstSlotOfCache[cache + 1]);
    for (int i = audiences.from(problem.firstSlotOfCache[cache]); i < end; i++) {
      int audience = audiences.target(i);
      viewersByReach.merge(
          problem.slotsOfAudience.count(audience), problem.viewers[audience], Double::sum);
    }
    List<Level> levels = new ArrayList<>();
    double helped = 0;
    for (Map.Entry<Integer, Double> reach : viewersByReach.entrySet()) {
      helped += reach.getValue();
      levels.add(0, new Level(1.0 / reach.getKey(), helped));
    }
    return levels;
  }
}
