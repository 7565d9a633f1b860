package io.marquee.simulate.workload;

import io.marquee.input.BadInputException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Table I of Avramova et al. Within a cluster α is fixed, and ρ and τ are exponential. */
record CurveClusters(List<CurveCluster> clusters) implements CurveMix {
  record CurveCluster(double share, double meanRho, double meanTau, double alpha) {}

  /** An exponential draw can be zero, which Eq. 1 would divide by. */
  private static final double LEAST_TAU = 1e-6;

  private static final List<CurveCluster> ONE =
      List.of(new CurveCluster(1, 0.009, 14.364, 75_036.837));
  private static final List<CurveCluster> TWO =
      List.of(
          new CurveCluster(0.92, 0.009, 13.139, 0.858),
          new CurveCluster(0.08, 0.008, 28.474, 939_955.379));
  private static final List<CurveCluster> POWER_LAW_OF_EIGHT =
      List.of(
          new CurveCluster(0.569, 0.002, 2.114, 0.814),
          new CurveCluster(0.266, 0.023, 2.952, 0.930),
          new CurveCluster(0.038, 0.002, 90.219, 0.933),
          new CurveCluster(0.048, 0.025, 140.831, 0.914));
  private static final List<CurveCluster> POWER_LAW_OF_TEN =
      List.of(
          new CurveCluster(0.569, 0.002, 2.117, 0.815),
          new CurveCluster(0.027, 0.002, 30.710, 1.215),
          new CurveCluster(0.011, 0.002, 235.686, 0.242),
          new CurveCluster(0.266, 0.023, 2.952, 0.930),
          new CurveCluster(0.026, 0.026, 30.311, 1.124),
          new CurveCluster(0.021, 0.025, 276.612, 0.655));
  private static final List<CurveCluster> EXPONENTIAL =
      List.of(
          new CurveCluster(0.026, 0.002, 2.085, 397_199.740),
          new CurveCluster(0.021, 0.016, 2.197, 1_480_276.614),
          new CurveCluster(0.018, 0.002, 66.648, 1_227_178.647),
          new CurveCluster(0.015, 0.015, 62.736, 772_280.050));

  static CurveClusters of(int count) {
    return new CurveClusters(
        switch (count) {
          case 1 -> ONE;
          case 2 -> TWO;
          case 8 -> Stream.concat(POWER_LAW_OF_EIGHT.stream(), EXPONENTIAL.stream()).toList();
          case 10 -> Stream.concat(POWER_LAW_OF_TEN.stream(), EXPONENTIAL.stream()).toList();
          default -> throw new BadInputException("clusters must be 1, 2, 8 or 10, not " + count);
        });
  }

  @Override
  public ViewCurve draw(UniformRandomProvider random) {
    double left = random.nextDouble() * totalShare();
    int index = 0;
    while (index < clusters.size() - 1 && left >= clusters.get(index).share()) {
      left -= clusters.get(index++).share();
    }
    CurveCluster cluster = clusters.get(index);
    return new ViewCurve(
        cluster.meanRho() * SyntheticTraffic.exponential(random),
        Math.max(LEAST_TAU, cluster.meanTau() * SyntheticTraffic.exponential(random)),
        cluster.alpha());
  }

  @Override
  public double meanRho() {
    return clusters.stream().mapToDouble(each -> each.share() * each.meanRho()).sum()
        / totalShare();
  }

  /** The table's shares are rounded, and do not always sum to one. */
  private double totalShare() {
    return clusters.stream().mapToDouble(CurveCluster::share).sum();
  }
}
