package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * The features behind some forecasts, kept until their window has passed, to learn from. Training
 * on one takes tens of milliseconds. The constants were chosen by trial, on the traces in
 * docs/results.md.
 */
record TrainingWindow(int horizonIndex, long firstPeriod, List<ScopeExamples> scopes) {
  /** Intervals are calibrated on each scope's leaders: in the tail, chance is all that matters. */
  private static final int CALIBRATED_RANKS = 20;

  private static final int LARGEST_BATCH = 64;
  private static final int FEWEST_BATCHES = 8;

  /** A young network takes each window several times, as windows end only once a period. */
  private static final int YOUNG_STEPS = 2000;

  private static final int YOUNG_REPEATS = 4;

  /** Beyond about this many requests, errors count in proportion rather than by the request. */
  private static final double POISSON_RANGE = 30;

  /** No video that comes from nowhere may pull harder than this. */
  private static final double STEEPEST = 100;

  private record Labelled(Features features, double requests, double total) {}

  long lastPeriod() {
    return firstPeriod + Weights.HORIZONS.get(horizonIndex) - 1;
  }

  /** With the requests of a period that has closed, if it is one of this window's. */
  TrainingWindow counting(long period, ModelInputs inputs) {
    return period < firstPeriod || period > lastPeriod()
        ? this
        : changing(scope -> scope.counting(period, inputs));
  }

  TrainingWindow without(BitSet videos) {
    return changing(scope -> scope.without(videos));
  }

  /** Changes a model that nobody else has yet. */
  void train(HorizonModel model, ModelInputs inputs) {
    List<Dispersion.Outcome> leaders = new ArrayList<>();
    for (ScopeExamples scope : scopes) {
      scope.examples().stream()
          .sorted(Comparator.comparingDouble(example -> -example.expected()))
          .limit(inputs.shareOf(CALIBRATED_RANKS))
          .forEach(each -> leaders.add(new Dispersion.Outcome(each.expected(), each.requests())));
    }
    model.dispersion().learn(leaders);
    train(model.own(), labelled(false));
    train(model.pooled(), labelled(true));
  }

  private void train(Mixture mixture, List<Labelled> examples) {
    int batches =
        Math.max(examples.size() / LARGEST_BATCH, Math.min(FEWEST_BATCHES, examples.size()));
    Random random = new Random(firstPeriod);
    Mixture.Pass pass = mixture.new Pass();
    for (int repeats = mixture.steps() < YOUNG_STEPS ? YOUNG_REPEATS : 1; repeats > 0; repeats--) {
      Collections.shuffle(examples, random);
      for (int batch = 0; batch < batches; batch++) {
        for (int i = batch; i < examples.size(); i += batches) {
          addGradient(pass, examples.get(i));
        }
        pass.step();
      }
    }
  }

  void write(Output out) {
    out.putCount(horizonIndex);
    out.putCount(firstPeriod);
    out.putCount(scopes.size());
    scopes.forEach(scope -> scope.write(out));
  }

  static TrainingWindow read(Input in, IntUnaryOperator renumbered) {
    int horizonIndex = in.getSize();
    long firstPeriod = in.getCount();
    List<ScopeExamples> scopes = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      scopes.add(ScopeExamples.read(in, renumbered));
    }
    return new TrainingWindow(horizonIndex, firstPeriod, scopes);
  }

  private TrainingWindow changing(UnaryOperator<ScopeExamples> change) {
    return new TrainingWindow(horizonIndex, firstPeriod, scopes.stream().map(change).toList());
  }

  private List<Labelled> labelled(boolean pooled) {
    List<Labelled> labelled = new ArrayList<>();
    for (ScopeExamples scope : scopes) {
      if (scope.pooled() == pooled && scope.total() > 0) {
        scope
            .examples()
            .forEach(
                each ->
                    labelled.add(new Labelled(each.features(), each.requests(), scope.total())));
      }
    }
    return labelled;
  }

  /**
   * The loss is negative binomial, for the scope's true total: the network learns shares, and is
   * not blamed for a quiet night.
   */
  private static void addGradient(Mixture.Pass pass, Labelled example) {
    double share = pass.predict(example.features());
    double mean = share * example.total();
    if (mean > 0) {
      double slope = (mean - example.requests()) / (1 + mean / POISSON_RANGE);
      pass.addGradient(Math.max(-STEEPEST, slope) / share);
    }
  }
}
