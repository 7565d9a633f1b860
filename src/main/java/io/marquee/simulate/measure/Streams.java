package io.marquee.simulate.measure;

import java.util.Arrays;

/**
 * The distribution of concurrent upstream streams, for sizing a link.
 *
 * @param coefficientOfVariation the standard deviation over the mean; zero if there are no streams
 * @param levels rising numbers of streams
 * @param shareAbove for each level, the share of the time in which it was exceeded
 */
public record Streams(
    double mean,
    double coefficientOfVariation,
    long p50,
    long p90,
    long p99,
    long p999,
    long max,
    long[] levels,
    double[] shareAbove) {
  private static final int MAX_LEVELS = 64;

  /** Summarises samples, and leaves them sorted. */
  static Streams of(long[] samples) {
    Arrays.sort(samples);
    int count = samples.length;
    double sum = 0;
    for (long sample : samples) {
      sum += (double) sample;
    }
    double mean = sum / count;
    double squares = 0;
    for (long sample : samples) {
      squares += (sample - mean) * (sample - mean);
    }
    long range = samples[count - 1] - samples[0];
    long step = range / MAX_LEVELS + 1;
    long[] levels = new long[(int) (range / step) + 1];
    double[] shareAbove = new double[levels.length];
    int atOrBelow = 0;
    for (int i = 0; i < levels.length; i++) {
      levels[i] = samples[0] + i * step;
      while (atOrBelow < count && samples[atOrBelow] <= levels[i]) {
        atOrBelow++;
      }
      shareAbove[i] = (double) (count - atOrBelow) / count;
    }
    return new Streams(
        mean,
        mean == 0 ? 0 : Math.sqrt(squares / count) / mean,
        percentile(samples, 0.5),
        percentile(samples, 0.9),
        percentile(samples, 0.99),
        percentile(samples, 0.999),
        samples[count - 1],
        levels,
        shareAbove);
  }

  private static long percentile(long[] sorted, double share) {
    return sorted[(int) Math.ceil(share * sorted.length) - 1];
  }
}
