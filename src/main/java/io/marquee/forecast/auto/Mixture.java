package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * A weighted sum of guesses, whose weights a small network sets for each video. Any threads may
 * predict, while none trains.
 *
 * <p>The network sees how the guesses differ, and their context. Its output layer starts at zero,
 * so before any learning the weights are the prior ones; and since it only reweights, a video with
 * a thousand times the requests of any seen before still gets a sane forecast.
 */
final class Mixture {
  private static final int HIDDEN = 12;
  private static final long SEED = 1;

  /** A guess below 2^-6 of the rest is as good as zero. */
  private static final double LOWEST_LOG_RATIO = -6;

  private static final double LOG_RATIO_SCALE = 1.0 / 3;
  private static final double WIDEST_LOG_WEIGHT = 8;

  /** Long enough for vector instructions to pay, and short enough to stay in cache. */
  private static final int BATCH_SIZE = 256;

  /** Some videos on their way through the network together, with a column for each value. */
  private final class Batch {
    private final double[][] priorTerms;
    private final double[][] inputColumns;
    private final double[][] hiddenColumns;
    private final double[][] weights;
    private final double[] sums;

    Batch(int size) {
      priorTerms = new double[prior.length][size];
      inputColumns = new double[inputCount][size];
      hiddenColumns = new double[HIDDEN][size];
      weights = new double[prior.length][size];
      sums = new double[size];
    }

    void set(int example, Features features) {
      double[] guesses = features.guesses();
      double[] context = features.context();
      for (int i = 0; i < guesses.length; i++) {
        priorTerms[i][example] = prior[i] * guesses[i];
        inputColumns[i][example] = Features.roughLog2(guesses[i]);
      }
      for (int i = 0; i < context.length; i++) {
        inputColumns[guesses.length + i][example] = context[i];
      }
    }

    double[] predict(int count) {
      Arrays.fill(sums, 0);
      for (double[] column : priorTerms) {
        for (int example = 0; example < count; example++) {
          sums[example] += column[example];
        }
      }
      Arrays.setAll(sums, example -> Features.roughLog2(sums[example]));
      for (int i = 0; i < prior.length; i++) {
        toLogRatios(inputColumns[i], sums, count);
      }
      hiddenLayer.forward(inputColumns, hiddenColumns, sums, count);
      for (double[] unit : hiddenColumns) {
        squash(unit, count);
      }
      outputLayer.forward(hiddenColumns, weights, sums, count);
      Arrays.fill(sums, 0);
      for (int i = 0; i < prior.length; i++) {
        toWeights(weights[i], count);
        addProducts(priorTerms[i], weights[i], sums, count);
      }
      return sums;
    }
  }

  /** One video's way through the network, which training then follows backwards. */
  final class Pass {
    private final double[] inputs = new double[inputCount];
    private final double[] hidden = new double[HIDDEN];
    private final double[] hiddenSlopes = new double[HIDDEN];
    private final double[] terms = new double[prior.length];
    private int gathered;

    /** The forecast share. */
    double predict(Features features) {
      double[] guesses = features.guesses();
      double plain = 0;
      for (int i = 0; i < guesses.length; i++) {
        plain += prior[i] * guesses[i];
      }
      double logPlain = Features.roughLog2(plain);
      for (int i = 0; i < guesses.length; i++) {
        double logRatio = Features.roughLog2(guesses[i]) - logPlain;
        inputs[i] = (logRatio > LOWEST_LOG_RATIO ? logRatio : LOWEST_LOG_RATIO) * LOG_RATIO_SCALE;
      }
      System.arraycopy(features.context(), 0, inputs, guesses.length, features.context().length);
      hiddenLayer.forward(inputs, hidden);
      squash(hidden, HIDDEN);
      outputLayer.forward(hidden, terms);
      toWeights(terms, terms.length);
      double share = 0;
      for (int i = 0; i < guesses.length; i++) {
        terms[i] = prior[i] * guesses[i] * terms[i];
        share += terms[i];
      }
      return share;
    }

    /**
     * Adds to the gradient, once, for the features last given to {@link #predict(Features)}.
     *
     * @param slope the loss's derivative with respect to the forecast share
     */
    void addGradient(double slope) {
      gathered++;
      for (int i = 0; i < terms.length; i++) {
        terms[i] *= slope;
      }
      outputLayer.addGradient(hidden, terms);
      Arrays.fill(hiddenSlopes, 0);
      outputLayer.backward(terms, hiddenSlopes);
      for (int unit = 0; unit < HIDDEN; unit++) {
        double headroom = 1 - Math.abs(hidden[unit]);
        hiddenSlopes[unit] *= headroom * headroom;
      }
      hiddenLayer.addGradient(inputs, hiddenSlopes);
    }

    /** Moves the weights down the gradient gathered since the last step. */
    void step() {
      hiddenLayer.step(gathered);
      outputLayer.step(gathered);
      gathered = 0;
    }
  }

  private final double[] prior;
  private final int inputCount;
  private final DenseLayer hiddenLayer;
  private final DenseLayer outputLayer;

  Mixture(double[] prior, int contextSize) {
    this.prior = prior.clone();
    this.inputCount = prior.length + contextSize;
    this.hiddenLayer = DenseLayer.random(inputCount, HIDDEN, new SplittableRandom(SEED));
    this.outputLayer = new DenseLayer(HIDDEN, prior.length);
  }

  private Mixture(Mixture other) {
    this.prior = other.prior;
    this.inputCount = other.inputCount;
    this.hiddenLayer = other.hiddenLayer.copy();
    this.outputLayer = other.outputLayer.copy();
  }

  Mixture copy() {
    return new Mixture(this);
  }

  /** The shares that a {@link Pass} would give, to the last bit, but sooner. */
  double[] predict(int count, IntFunction<Features> features) {
    double[] shares = new double[count];
    Batch batch = new Batch(Math.min(count, BATCH_SIZE));
    for (int from = 0; from < count; from += BATCH_SIZE) {
      int size = Math.min(BATCH_SIZE, count - from);
      for (int example = 0; example < size; example++) {
        batch.set(example, features.apply(from + example));
      }
      System.arraycopy(batch.predict(size), 0, shares, from, size);
    }
    return shares;
  }

  void write(Output out) {
    hiddenLayer.write(out);
    outputLayer.write(out);
  }

  void read(Input in) {
    hiddenLayer.read(in);
    outputLayer.read(in);
  }

  long steps() {
    return outputLayer.steps();
  }

  private static void toLogRatios(double[] logs, double[] logPlains, int count) {
    for (int i = 0; i < count; i++) {
      logs[i] = Math.max(logs[i] - logPlains[i], LOWEST_LOG_RATIO) * LOG_RATIO_SCALE;
    }
  }

  private static void squash(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] /= 1 + Math.abs(values[i]);
    }
  }

  /** Close to e^x near zero, and bounded: (1 + y/64)^64, where y is x held within its limits. */
  private static void toWeights(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = Math.max(-WIDEST_LOG_WEIGHT, Math.min(WIDEST_LOG_WEIGHT, values[i]));
    }
    for (int i = 0; i < count; i++) {
      values[i] = fourthPower(fourthPower(fourthPower(1 + values[i] / 64)));
    }
  }

  private static double fourthPower(double value) {
    double squared = value * value;
    return squared * squared;
  }

  private static void addProducts(double[] left, double[] right, double[] sums, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += left[i] * right[i];
    }
  }
}
