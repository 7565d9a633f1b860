package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * What it takes to merge one partition's rankings with another's: for each estimator, a number for
 * each rank, higher for a more popular video. An engine that holds every video keeps none.
 */
public record MergeKeys(Map<String, long[]> byEstimator) {
  public static MergeKeys none() {
    return new MergeKeys(new HashMap<>());
  }

  /** A score that is higher for better, and then recency as in any ranking, each as a float. */
  public static long of(double score, long microsSinceLastRequest) {
    long high = sortable(Double.isNaN(score) ? Double.NEGATIVE_INFINITY : score);
    return (high << Integer.SIZE) + sortable((double) -microsSinceLastRequest);
  }

  private static int sortable(double value) {
    int bits = Float.floatToIntBits((float) value + 0.0f);
    return bits ^ ((bits >> (Integer.SIZE - 1)) >>> 1);
  }

  void write(Output out) {
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, keys) -> {
          out.putText(name);
          out.putCount(keys.length);
          Arrays.stream(keys).forEach(out::putLong);
        });
  }

  static MergeKeys read(Input in) {
    MergeKeys read = none();
    for (int left = in.getSize(); left > 0; left--) {
      String name = in.getText();
      long[] keys = new long[in.getSize()];
      Arrays.setAll(keys, rank -> in.getLong());
      read.byEstimator.put(name, keys);
    }
    return read;
  }
}
