package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Ranked;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * What it takes to merge one portion's rankings with another's: for each estimator, a number for
 * each rank, higher for a more popular video. An engine that holds every video keeps none.
 */
record Merits(Map<String, long[]> byEstimator) {
  static Merits none() {
    return new Merits(new HashMap<>());
  }

  /** The score, and then recency as in any ranking, each to the precision of a float. */
  static long of(Ranker ranker, Ranked entry, long at) {
    double score = ranker.score(entry.key(), at);
    double better = ranker.scale().ascending() ? -score : score;
    long high = sortable(Double.isNaN(score) ? Double.NEGATIVE_INFINITY : better);
    return (high << Integer.SIZE) + sortable((double) (entry.lastTime() - at));
  }

  private static int sortable(double value) {
    int bits = Float.floatToIntBits((float) value + 0.0f);
    return bits ^ ((bits >> (Integer.SIZE - 1)) >>> 1);
  }

  void write(Output out) {
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, merits) -> {
          out.putText(name);
          out.putCount(merits.length);
          Arrays.stream(merits).forEach(out::putLong);
        });
  }

  static Merits read(Input in) {
    Merits read = none();
    for (int left = in.getSize(); left > 0; left--) {
      String name = in.getText();
      long[] merits = new long[in.getSize()];
      Arrays.setAll(merits, rank -> in.getLong());
      read.byEstimator.put(name, merits);
    }
    return read;
  }
}
