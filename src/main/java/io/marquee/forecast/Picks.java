package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Videos;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** Each estimator's ranking of one scope as a period opened. A forgotten video leaves a gap. */
record Picks(int scope, Map<String, int[]> byEstimator, Merits merits) {
  void forget(BitSet forgotten) {
    for (int[] videos : byEstimator.values()) {
      Arrays.setAll(
          videos,
          rank ->
              videos[rank] != Videos.ABSENT && forgotten.get(videos[rank])
                  ? Videos.ABSENT
                  : videos[rank]);
    }
  }

  void write(Output out, boolean withMerits) {
    out.putSigned(scope);
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, videos) -> {
          out.putText(name);
          out.putCount(videos.length);
          Arrays.stream(videos).forEach(out::putSigned);
        });
    if (withMerits) {
      merits.write(out);
    }
  }

  static Picks read(Input in, IntUnaryOperator renumbered, boolean withMerits) {
    int scope = (int) in.getSigned();
    Map<String, int[]> byEstimator = new LinkedHashMap<>();
    for (int left = in.getSize(); left > 0; left--) {
      String name = in.getText();
      int[] videos = new int[in.getSize()];
      Arrays.setAll(videos, rank -> renumbered.applyAsInt((int) in.getSigned()));
      byEstimator.put(name, videos);
    }
    return new Picks(scope, byEstimator, withMerits ? Merits.read(in) : Merits.none());
  }
}
