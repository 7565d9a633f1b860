package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * One scope's examples in a {@link TrainingWindow}.
 *
 * @param pooled whether their features draw on the fleet's
 * @param total the scope's requests in the window so far
 */
record ScopeExamples(int scope, boolean pooled, double total, List<Example> examples) {

  /** What was known of a video as the window began, what was forecast, and what has come. */
  record Example(int video, Features features, double expected, double requests) {
    Example plus(double more) {
      return more == 0 ? this : new Example(video, features, expected, requests + more);
    }
  }

  ScopeExamples counting(long period, ModelInputs inputs) {
    return new ScopeExamples(
        scope,
        pooled,
        total + (double) inputs.totalIn(scope, period),
        examples.stream()
            .map(each -> each.plus((double) inputs.requestsIn(scope, each.video(), period)))
            .toList());
  }

  ScopeExamples without(BitSet videos) {
    return new ScopeExamples(
        scope, pooled, total, examples.stream().filter(each -> !videos.get(each.video())).toList());
  }

  void write(Output out) {
    out.putSigned(scope);
    out.putBoolean(pooled);
    out.putDouble(total);
    out.putCount(examples.size());
    for (Example example : examples) {
      out.putCount(example.video());
      out.putDoubles(example.features().guesses());
      out.putDoubles(example.features().context());
      out.putDouble(example.expected());
      out.putDouble(example.requests());
    }
  }

  static ScopeExamples read(Input in, IntUnaryOperator renumbered) {
    int scope = (int) in.getSigned();
    boolean pooled = in.getBoolean();
    double total = in.getDouble();
    List<Example> examples = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      int video = renumbered.applyAsInt(in.getSize());
      Features features = new Features(in.getDoubles(), in.getDoubles());
      examples.add(new Example(video, features, in.getDouble(), in.getDouble()));
    }
    return new ScopeExamples(scope, pooled, total, examples);
  }
}
