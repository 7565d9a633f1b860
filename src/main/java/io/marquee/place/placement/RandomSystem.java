package io.marquee.place.placement;

import io.marquee.input.Amount;
import io.marquee.place.placement.solver.PlacementProblem;
import io.marquee.place.placement.solver.SharedCache;
import io.marquee.place.placement.solver.ViewerDemand;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The paper's model: equal caches, and viewers who each watch one video, drawn from a Zipf law, and
 * reach {@code reach} caches drawn at random.
 */
record RandomSystem(int viewers, int caches, int reach, int videos, double alpha, int capacity) {
  static final RandomSystem PAPER = new RandomSystem(40_000, 50, 4, 2_000, 0.8, 100);

  /** The same caches, with {@code count} viewers of a single video. */
  RandomSystem oneVideo(int count) {
    return new RandomSystem(count, caches, reach, 1, alpha, 1);
  }

  /** The chance that a viewer watches each video, most popular first. */
  double[] popularity() {
    double[] weights = new double[videos];
    Arrays.setAll(weights, video -> StrictMath.pow(video + 1, -alpha));
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  /** One random system. Each video's id is its rank, from 1. */
  PlacementProblem draw(long seed) {
    List<SharedCache> shared =
        IntStream.range(0, caches)
            .mapToObj(i -> new SharedCache("c" + i, new Amount(capacity, false)))
            .toList();
    ViewerDemand demand = new ViewerDemand(shared);
    double[] cumulative = popularity();
    for (int video = 1; video < videos; video++) {
      cumulative[video] += cumulative[video - 1];
    }
    SplittableRandom random = new SplittableRandom(seed);
    for (int viewer = 0; viewer < viewers; viewer++) {
      int rank = Math.min(videos, Math.abs(Arrays.binarySearch(cumulative, random.nextDouble())));
      int[] reached = random.ints(0, caches).distinct().limit(reach).toArray();
      demand.add(Integer.toString(rank), reached, 1);
    }
    return new PlacementProblem(demand, video -> 1);
  }
}
