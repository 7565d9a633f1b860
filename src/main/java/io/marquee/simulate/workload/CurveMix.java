package io.marquee.simulate.workload;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The curves that new videos are given. */
public interface CurveMix {
  ViewCurve draw(UniformRandomProvider random);

  /** The mean of ρ: lifetime views per user. */
  double meanRho();

  /** The clusters of Table I in Avramova et al.; there are sets of 1, 2, 8 and 10. */
  static CurveMix clusters(int count) {
    return Clusters.of(count);
  }

  /** Each new video copies one of these curves, picked at random. */
  static CurveMix copying(List<ViewCurve> curves) {
    return new CurveMix() {
      @Override
      public ViewCurve draw(UniformRandomProvider random) {
        return curves.get(random.nextInt(curves.size()));
      }

      @Override
      public double meanRho() {
        return curves.stream().mapToDouble(ViewCurve::rho).average().orElseThrow();
      }
    };
  }
}
