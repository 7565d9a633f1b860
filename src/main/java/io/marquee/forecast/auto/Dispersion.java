package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.Arrays;
import java.util.List;

/**
 * Turns forecasts into intervals. Requests are taken as negative binomial, with variance μ + φμ²:
 * chance, plus a forecast that is itself off by some share. φ is kept for each size of forecast,
 * and is widened or narrowed until one outcome in ten falls outside.
 */
public final class Dispersion {
  public static final double CONFIDENCE = 0.9;

  private static final int SIZES = 8;
  private static final double FIRST_LOG_PHI = Math.log(0.25);
  private static final double LOWEST_LOG_PHI = Math.log(1e-4);
  private static final double HIGHEST_LOG_PHI = Math.log(2);

  /** How far one miss widens log φ. Nine hits undo it. */
  private static final double STEP = 0.1;

  private static final double WIDEST_STEP = 1;

  /** Up to this mean, probabilities are summed count by count. */
  private static final double LARGEST_SUMMED_MEAN = 30;

  private static final double NORMAL_95TH_PERCENTILE = 1.6449;

  /** Both ends are included. */
  public record Range(long low, long high) {
    boolean contains(double requests) {
      return requests >= (double) low && requests <= (double) high;
    }
  }

  record Outcome(double expected, double requests) {}

  private final double[] logPhi = new double[SIZES];

  Dispersion() {
    Arrays.fill(logPhi, FIRST_LOG_PHI);
  }

  Dispersion copy() {
    Dispersion copy = new Dispersion();
    System.arraycopy(logPhi, 0, copy.logPhi, 0, SIZES);
    return copy;
  }

  Range around(double mean) {
    double phi = Math.exp(logPhi[sizeOf(mean)]);
    return mean <= LARGEST_SUMMED_MEAN ? narrowest(mean, phi) : asGamma(mean, phi);
  }

  void learn(List<Outcome> outcomes) {
    double[] steps = new double[SIZES];
    for (Outcome outcome : outcomes) {
      boolean inside = around(outcome.expected()).contains(outcome.requests());
      steps[sizeOf(outcome.expected())] += STEP * (CONFIDENCE - (inside ? 1 : 0));
    }
    for (int size = 0; size < SIZES; size++) {
      // The outcomes of one period err together, so however many there are, they count as few.
      double step = Math.max(-WIDEST_STEP, Math.min(WIDEST_STEP, steps[size]));
      logPhi[size] = Math.max(LOWEST_LOG_PHI, Math.min(HIGHEST_LOG_PHI, logPhi[size] + step));
    }
  }

  void write(Output out) {
    out.putDoubles(logPhi);
  }

  void read(Input in) {
    in.getDoubles(logPhi);
  }

  /** Sizes go up by factors of four. */
  private static int sizeOf(double mean) {
    return Math.min(SIZES - 1, Math.getExponent(mean + 1) / 2);
  }

  /** Grows from the whole numbers around the mean, towards the likelier count each time. */
  private static Range narrowest(double mean, double phi) {
    double odds = mean * phi / (1 + mean * phi);
    double atLow = Math.pow(1 - odds, 1 / phi);
    int low = 0;
    for (; low < (int) mean; low++) {
      atLow *= ratioAfter(low, odds, phi);
    }
    int high = low;
    double atHigh = atLow;
    double covered = atLow;
    while (covered < CONFIDENCE || high < mean) {
      double below = low == 0 ? 0 : atLow / ratioAfter(low - 1, odds, phi);
      double above = atHigh * ratioAfter(high, odds, phi);
      if (below > above && high >= mean) {
        low--;
        atLow = below;
        covered += below;
      } else {
        high++;
        atHigh = above;
        covered += above;
      }
    }
    return new Range(low, high);
  }

  /** The probability of {@code count + 1} requests over that of {@code count}. */
  private static double ratioAfter(int count, double odds, double phi) {
    return odds * (count + 1 / phi) / (count + 1);
  }

  /** Wilson and Hilferty: the cube root of a gamma variable is nearly normal. */
  private static Range asGamma(double mean, double phi) {
    double variance = (1 / mean + phi) / 9;
    double reach = NORMAL_95TH_PERCENTILE * Math.sqrt(variance);
    return new Range(
        (long) (mean * Math.pow(Math.max(0, 1 - variance - reach), 3)),
        (long) Math.ceil(mean * Math.pow(1 - variance + reach, 3)));
  }
}
