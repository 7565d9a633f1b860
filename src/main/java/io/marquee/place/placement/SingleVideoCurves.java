package io.marquee.place.placement;

import io.marquee.place.placement.solver.PlacementProblem;
import io.marquee.place.placement.solver.PrimalDual;
import io.marquee.place.placement.solver.ServiceCurves;
import io.marquee.place.placement.solver.ServiceCurves.Point;
import io.marquee.place.placement.solver.StorageLimits;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The paper's Figures 2 to 9. The adaptive curves are means over random graphs. */
final class SingleVideoCurves {
  private static final double TOLERANCE = 1e-3;

  private SingleVideoCurves() {}

  static PlacementStudyResult.Curves curves(
      RandomSystem system, int trials, long seed, DoubleConsumer progress) {
    int caches = system.caches();
    int viewers = system.viewers();
    ClosedForms theory = new ClosedForms(system);
    double[] whole = new double[caches + 1];
    double[] fractional = new double[caches + 1];
    SplittableRandom seeds = new SplittableRandom(seed);
    for (int trial = 0; trial < trials; trial++) {
      double done = (double) trial / trials;
      PlacementProblem problem = system.draw(seeds.nextLong());
      List<Point> peeled = new ServiceCurves(problem).adaptiveWhole(0);
      for (int copies = 1; copies <= caches; copies++) {
        progress.accept(done);
        double served = ServiceCurves.at(peeled, copies);
        whole[copies] += served;
        if (served < viewers && theory.fixedFractional(copies) < 1) {
          StorageLimits storage = StorageLimits.pooled(problem, copies);
          served =
              PrimalDual.solve(problem, storage, TOLERANCE, d -> progress.accept(done)).served();
        } else {
          served = viewers;
        }
        fractional[copies] += served;
      }
    }
    Arrays.setAll(whole, copies -> whole[copies] / viewers / trials);
    Arrays.setAll(fractional, copies -> fractional[copies] / viewers / trials);
    List<Point> hull =
        ServiceCurves.concaveHull(
            IntStream.rangeClosed(0, caches).mapToObj(c -> new Point(c, whole[c], 1)).toList(),
            List.of(new Point((double) caches / system.reach(), 1, 1.0 / system.reach())));
    return new PlacementStudyResult.Curves(
        viewers,
        upTo(caches, theory::fixedWhole),
        upTo(caches, theory::fixedWholeAtLeast),
        upTo(caches, theory::fixedFractional),
        whole,
        upTo(caches, copies -> theory.adaptiveWholeAtMost(viewers, copies)),
        fractional,
        upTo(caches, copies -> ServiceCurves.at(hull, copies)));
  }

  private static double[] upTo(int copies, IntToDoubleFunction curve) {
    return IntStream.rangeClosed(0, copies).mapToDouble(curve).toArray();
  }
}
