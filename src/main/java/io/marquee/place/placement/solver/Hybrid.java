package io.marquee.place.placement.solver;

import io.marquee.place.placement.solver.ServiceCurves.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * One fraction everywhere for the videos that gain by it, and whole copies for the rest.
 *
 * <p>Algorithm 4 climbs the videos' concave hulls with all storage pooled, which settles the videos
 * to spread. Each cache's own limit then applies: the fractions go in first, and whole copies fill
 * the room they leave.
 */
final class Hybrid {
  /** Fractions can strand nearly a copy's room in every cache, so nearby choices are tried too. */
  private static final int NEARBY = 3;

  /** A move along one video's hull, and the viewers it gains for each unit of storage. */
  private record Climb(int video, Point to, double storage, double gain) {}

  private final PlacementProblem problem;
  private final ServiceCurves curves;
  private final boolean countsBytes;

  private Hybrid(PlacementProblem problem) {
    this.problem = problem;
    curves = new ServiceCurves(problem);
    countsBytes = problem.countsBytes();
  }

  static Allocation place(PlacementProblem problem, DoubleConsumer progress) {
    Allocation mixed = new Hybrid(problem).bestSpread(done -> progress.accept(0.2 * done));
    if (mixed.served() == 0) {
      return AdaptiveWhole.place(problem, done -> progress.accept(0.2 + 0.8 * done));
    }
    AdaptiveWhole rest = new AdaptiveWhole(problem, mixed);
    rest.improve(done -> progress.accept(0.2 + 0.4 * done));
    rest.addTo(mixed);
    // Pooling can mislead when caches differ much, and whole copies alone are a hybrid too.
    Allocation whole = AdaptiveWhole.place(problem, done -> progress.accept(0.6 + 0.4 * done));
    return mixed.served() > whole.served() ? mixed : whole;
  }

  private Allocation bestSpread(DoubleConsumer progress) {
    Map<Integer, Point> chosen = new LinkedHashMap<>();
    Map<Integer, Point> nextInLine = new LinkedHashMap<>();
    double free = pooledCapacity();
    for (Climb climb : steepestFirst(progress)) {
      free -= climb.storage();
      if (free >= 0) {
        chosen.put(climb.video(), climb.to());
      } else if (climb.to().isFractional()) {
        nextInLine.putIfAbsent(climb.video(), climb.to());
      }
    }
    chosen.values().removeIf(point -> !point.isFractional());
    int count = chosen.size();
    nextInLine.forEach(chosen::putIfAbsent);
    List<Map.Entry<Integer, Point>> line = List.copyOf(chosen.entrySet());

    Allocation best = new Allocation(problem);
    double mostServed = 0;
    for (int n = Math.max(1, count - NEARBY); n <= Math.min(line.size(), count + NEARBY); n++) {
      progress.accept(1);
      Allocation allocation = new Allocation(problem);
      line.subList(0, n).forEach(video -> spread(video.getKey(), video.getValue(), allocation));
      double served = allocation.served() + new AdaptiveWhole(problem, allocation).served();
      if (served > mostServed) {
        best = allocation;
        mostServed = served;
      }
    }
    return best;
  }

  private List<Climb> steepestFirst(DoubleConsumer progress) {
    List<Climb> climbs = new ArrayList<>();
    for (int video = 0; video < problem.videos.size(); video++) {
      progress.accept((double) video / problem.videos.size());
      List<Point> hull =
          ServiceCurves.concaveHull(curves.adaptiveWhole(video), curves.uniformFraction(video));
      double size = countsBytes ? problem.size[video] : 1;
      for (int i = 1; i < hull.size(); i++) {
        Point from = hull.get(i - 1);
        Point to = hull.get(i);
        climbs.add(
            new Climb(video, to, (to.copies() - from.copies()) * size, to.slopeFrom(from) / size));
      }
    }
    climbs.sort(Comparator.comparingDouble(Climb::gain).reversed());
    return climbs;
  }

  /** Spreads a video over its caches with room, unless so few have any that whole copies win. */
  private void spread(int video, Point planned, Allocation allocation) {
    int[] slots =
        Arrays.stream(problem.slotsOf(video))
            .filter(slot -> allocation.fits(problem.cacheOfSlot[slot], video, planned.fraction()))
            .toArray();
    Point actual = curves.spread(video, slots, planned.fraction());
    if (actual.served() > ServiceCurves.at(curves.adaptiveWhole(video), actual.copies())) {
      Arrays.stream(slots).forEach(slot -> allocation.raise(slot, planned.fraction()));
    }
  }

  /** Beside caches that count bytes, one that counts videos is pooled at their mean size. */
  private double pooledCapacity() {
    double meanSize = countsBytes ? Arrays.stream(problem.size).average().orElse(1) : 1;
    return Arrays.stream(problem.reachedCaches())
        .mapToObj(cache -> problem.caches.get(cache).capacity())
        .mapToDouble(capacity -> (double) capacity.value() * (capacity.inBytes() ? 1 : meanSize))
        .sum();
  }
}
