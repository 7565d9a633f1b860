package io.marquee.place.placement.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** How many viewers one video's copies serve, whatever room the caches have. Not thread-safe. */
public final class ServiceCurves {
  /**
   * A point on a curve.
   *
   * @param fraction what each cache that has the video holds of it
   */
  public record Point(double copies, double served, double fraction) {
    public static final Point NOTHING = new Point(0, 0, 1);

    boolean isFractional() {
      return fraction < 1;
    }

    double slopeFrom(Point earlier) {
      return (served - earlier.served) / (copies - earlier.copies);
    }
  }

  private final PlacementProblem problem;
  private final Coverage coverage;
  private final double[] fractions;

  public ServiceCurves(PlacementProblem problem) {
    this.problem = problem;
    coverage = new Coverage(problem);
    fractions = new double[problem.slots()];
  }

  /** Greedy peeling (Algorithm 1), from no copy to as many as serve everyone. */
  public List<Point> adaptiveWhole(int video) {
    List<Point> curve = new ArrayList<>(List.of(Point.NOTHING));
    int[] slots = problem.slotsOf(video);
    double served = 0;
    for (int best = mostWanted(slots); best >= 0; best = mostWanted(slots)) {
      served += coverage.worth(best);
      coverage.flip(best);
      curve.add(new Point(curve.size(), served, 1));
    }
    Arrays.stream(slots).filter(coverage::holds).forEach(coverage::flip);
    return curve;
  }

  /**
   * The corners of the curve for one fraction in every cache that the video's viewers reach. It
   * bends at 1/L for each number L of caches that some of them reach.
   */
  List<Point> uniformFraction(int video) {
    int[] slots = problem.slotsOf(video);
    return IntStream.range(
            problem.firstAudienceOfVideo[video], problem.firstAudienceOfVideo[video + 1])
        .map(problem.slotsOfAudience::count)
        .filter(reach -> reach > 1)
        .distinct()
        .mapToObj(reach -> spread(video, slots, 1.0 / reach))
        .sorted(Comparator.comparingDouble(Point::copies))
        .toList();
  }

  /** What {@code fraction} of a video in each of the given slots serves. */
  Point spread(int video, int[] slots, double fraction) {
    Arrays.stream(slots).forEach(slot -> fractions[slot] = fraction);
    double served = problem.servedOf(video, fractions);
    Arrays.stream(slots).forEach(slot -> fractions[slot] = 0);
    return new Point(slots.length * fraction, served, fraction);
  }

  /** The corners of the least concave curve above both. Where they tie, whole copies win. */
  public static List<Point> concaveHull(List<Point> whole, List<Point> fractional) {
    List<Point> points = new ArrayList<>(whole);
    fractional.stream()
        .filter(point -> point.served() > at(whole, point.copies()) * (1 + 1e-9))
        .forEach(points::add);
    points.sort(Comparator.comparingDouble(Point::copies).thenComparing(point -> -point.served()));
    List<Point> hull = new ArrayList<>(List.of(Point.NOTHING));
    for (Point point : points) {
      int last = hull.size() - 1;
      if (point.served() <= hull.get(last).served() * (1 + 1e-9)) {
        continue;
      }
      while (last > 0
          && point.slopeFrom(hull.get(last)) > hull.get(last).slopeFrom(hull.get(last - 1))) {
        hull.remove(last--);
      }
      hull.add(point);
    }
    return hull;
  }

  /** The height of a curve that is straight between its points, and flat after the last. */
  public static double at(List<Point> curve, double copies) {
    Point before = Point.NOTHING;
    for (Point point : curve) {
      if (point.copies() > copies) {
        return before.served() + point.slopeFrom(before) * (copies - before.copies());
      }
      before = point;
    }
    return before.served();
  }

  private int mostWanted(int[] slots) {
    int best = -1;
    double most = 0;
    for (int slot : slots) {
      if (!coverage.holds(slot) && coverage.worth(slot) > most) {
        best = slot;
        most = coverage.worth(slot);
      }
    }
    return best;
  }
}
