package io.marquee.simulate.workload;

import io.marquee.input.Spec;
import org.apache.commons.rng.UniformRandomProvider;

/** The curves that new videos are given. */
public interface CurveMix {
  ViewCurve draw(UniformRandomProvider random);

  /** The mean of ρ: lifetime views per user. */
  double meanRho();

  /** The clusters of Table I in Avramova et al., in the number that a workload's option gives. */
  static CurveMix read(Spec workload) {
    return CurveClusters.of(Integer.parseInt(workload.choice("clusters", "8", "1", "2", "10")));
  }
}
