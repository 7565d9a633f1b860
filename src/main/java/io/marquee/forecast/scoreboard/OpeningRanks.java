package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Videos;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** Each estimator's ranking of one scope as a period opened. A forgotten video leaves a gap. */
public record OpeningRanks(int scope, Map<String, int[]> byEstimator, MergeKeys mergeKeys) {
  OpeningRanks without(BitSet forgotten) {
    Map<String, int[]> kept = new LinkedHashMap<>();
    byEstimator.forEach(
        (name, videos) ->
            kept.put(
                name,
                Arrays.stream(videos)
                    .map(
                        each -> each == Videos.ABSENT || forgotten.get(each) ? Videos.ABSENT : each)
                    .toArray()));
    return new OpeningRanks(scope, kept, mergeKeys);
  }

  void write(Output out, boolean withMergeKeys) {
    out.putSigned(scope);
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, videos) -> {
          out.putText(name);
          out.putCount(videos.length);
          Arrays.stream(videos).forEach(out::putSigned);
        });
    if (withMergeKeys) {
      mergeKeys.write(out);
    }
  }

  static OpeningRanks read(Input in, IntUnaryOperator renumbered, boolean withMergeKeys) {
    int scope = (int) in.getSigned();
    Map<String, int[]> byEstimator = new LinkedHashMap<>();
    for (int left = in.getSize(); left > 0; left--) {
      String name = in.getText();
      int[] videos = new int[in.getSize()];
      Arrays.setAll(videos, rank -> renumbered.applyAsInt((int) in.getSigned()));
      byEstimator.put(name, videos);
    }
    return new OpeningRanks(
        scope, byEstimator, withMergeKeys ? MergeKeys.read(in) : MergeKeys.none());
  }
}
