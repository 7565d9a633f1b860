package io.marquee.simulate.replay;

import io.marquee.forecast.Popularity;
import io.marquee.forecast.Tuning;
import io.marquee.input.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A way to score videos, which makes a policy in either mode: every estimator of the service,
 * {@code exp-window}, and {@code perfect}.
 */
public record ScoreSource(Function<Stage, Scores> start, ToDoubleFunction<Stage> heapBytes) {
  /** The oracle that needs a synthetic workload. */
  public static final String PERFECT = "perfect";

  private static final String EXP_WINDOW = "exp-window";

  /** The paper's 7 / E[τ], per day. */
  private static final double DEFAULT_B = 0.5;

  private static final int ENGINE_BYTES_PER_ROW = 200;

  public static List<String> names() {
    List<String> names = new ArrayList<>(Popularity.ESTIMATORS);
    names.addAll(List.of(EXP_WINDOW, PERFECT));
    return names;
  }

  /**
   * Checks a spec that has one of the {@link #names()}.
   *
   * @param span how far ahead {@code perfect} looks, in microseconds
   */
  public static ScoreSource parse(Spec spec, long span) {
    if (Popularity.ESTIMATORS.contains(spec.name())) {
      return estimator(spec);
    }
    Function<Stage, Scores> start;
    if (spec.name().equals(EXP_WINDOW)) {
      double b = spec.decimal("b", DEFAULT_B, 1e-6, 1e6);
      start = stage -> new ExpWindow(stage, b);
    } else {
      start =
          stage ->
              new OracleScores(
                  Objects.requireNonNull(stage.truth()), stage.trace().catalogue().count(), span);
    }
    spec.rejectUnread();
    return new ScoreSource(start, stage -> 2.0 * Double.BYTES * (double) stage.edges().totalKeys());
  }

  private static ScoreSource estimator(Spec spec) {
    // An empty engine is the one place that knows each estimator's options.
    new Popularity(List.of(spec.text()), Tuning.DEFAULT, 1).ranker(spec.text());

    return new ScoreSource(
        stage -> new EngineScores(stage, spec.text()),
        stage -> {
          long timesKept =
              spec.name().equals("mipd")
                  ? spec.whole("k", stage.tuning().mipdK(), 1, Long.MAX_VALUE)
                  : 0;
          double rows = (double) stage.edges().totalKeys() + stage.trace().catalogue().count();
          double times = Math.min(rows * (double) timesKept, 2.0 * stage.trace().rows());
          return rows * ENGINE_BYTES_PER_ROW + 2 * times * Long.BYTES;
        });
  }
}
