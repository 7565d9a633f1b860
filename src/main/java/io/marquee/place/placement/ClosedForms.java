package io.marquee.place.placement;

import io.marquee.place.placement.solver.FixedWhole;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/** What the paper derives in closed form for a random system. */
final class ClosedForms {
  private static final int BISECTIONS = 200;

  private final RandomSystem system;
  private final double[] miss;

  ClosedForms(RandomSystem system) {
    this.system = system;
    miss = FixedWhole.missChances(system.caches(), system.reach());
  }

  /** Eq. 2: the share of one video's viewers that whole copies in random caches serve. */
  double fixedWhole(int copies) {
    return 1 - miss[copies];
  }

  /** Proposition 4.1: a lower bound on that. */
  double fixedWholeAtLeast(int copies) {
    return 1 - Math.pow(1 - (double) copies / system.caches(), system.reach());
  }

  /** Eq. 8. */
  double fixedFractional(double copies) {
    return Math.min(1, system.reach() * copies / system.caches());
  }

  /** Proposition 4.3: a bound on the share that the best whole copies serve, on average. */
  double adaptiveWholeAtMost(int viewers, int copies) {
    double subsets = 1;
    for (int i = 0; i < Math.min(copies, system.caches() - copies); i++) {
      subsets = Math.rint(subsets * (system.caches() - i) / (i + 1));
    }
    BinomialDistribution covered = BinomialDistribution.of(viewers, fixedWhole(copies));
    double served = 0;
    for (int fewer = 0; fewer < viewers; fewer++) {
      served += Math.min(1, subsets * covered.survivalProbability(fewer));
    }
    return served / viewers;
  }

  /** Eq. 19 and 20: the lower bound on fixed whole placement that the paper's Table I gives. */
  double fixedWholeTotalAtLeast() {
    if (system.reach() == 1) {
      return fixedWholeTotal();
    }
    double[] popularity = system.popularity();
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double c = (low + high) / 2;
      boolean tooMany =
          Arrays.stream(popularity).map(p -> presence(p, c)).sum() > system.capacity();
      low = tooMany ? c : low;
      high = tooMany ? high : c;
    }
    double c = high;
    return system.viewers()
        * Arrays.stream(popularity)
            .map(p -> p * (1 - Math.pow(1 - presence(p, c), system.reach())))
            .sum();
  }

  /** The exact expectation of fixed whole placement: Algorithm 3 on the curve of Eq. 2. */
  double fixedWholeTotal() {
    return system.viewers()
        * Arrays.stream(system.popularity())
            .flatMap(
                p ->
                    IntStream.range(0, system.caches())
                        .mapToDouble(copies -> p * (miss[copies + 1] - miss[copies])))
            .sorted()
            .limit((long) system.caches() * system.capacity())
            .map(loss -> -loss)
            .sum();
  }

  /** The expectation of fixed fractional placement: all viewers of the top K·L videos. */
  double fixedFractionalTotal() {
    return system.viewers()
        * Arrays.stream(system.popularity()).limit((long) system.capacity() * system.reach()).sum();
  }

  private double presence(double popularity, double c) {
    return Math.max(0, 1 - c / Math.pow(popularity, 1.0 / (system.reach() - 1)));
  }
}
