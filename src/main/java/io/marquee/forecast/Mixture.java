package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A weighted sum of guesses, whose weights a small network sets for each video. Not thread-safe.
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

  private final double[] prior;
  private final Layer hiddenLayer;
  private final Layer outputLayer;
  private final double[] inputs;
  private final double[] hidden = new double[HIDDEN];
  private final double[] hiddenSlopes = new double[HIDDEN];
  private final double[] terms;
  private int gathered;

  Mixture(double[] prior, int contextSize) {
    this.prior = prior.clone();
    this.inputs = new double[prior.length + contextSize];
    this.terms = new double[prior.length];
    this.hiddenLayer = Layer.random(inputs.length, HIDDEN, new SplittableRandom(SEED));
    this.outputLayer = new Layer(HIDDEN, prior.length);
  }

  /** The forecast share. */
  double predict(Evidence evidence) {
    double[] guesses = evidence.guesses();
    double plain = 0;
    for (int i = 0; i < guesses.length; i++) {
      plain += prior[i] * guesses[i];
    }
    double logPlain = Evidence.roughLog2(plain);
    for (int i = 0; i < guesses.length; i++) {
      double logRatio = Evidence.roughLog2(guesses[i]) - logPlain;
      inputs[i] = (logRatio > LOWEST_LOG_RATIO ? logRatio : LOWEST_LOG_RATIO) * LOG_RATIO_SCALE;
    }
    System.arraycopy(evidence.context(), 0, inputs, guesses.length, evidence.context().length);
    hiddenLayer.forward(inputs, hidden);
    for (int unit = 0; unit < HIDDEN; unit++) {
      hidden[unit] /= 1 + Math.abs(hidden[unit]);
    }
    outputLayer.forward(hidden, terms);
    double share = 0;
    for (int i = 0; i < guesses.length; i++) {
      terms[i] = guesses[i] == 0 ? 0 : prior[i] * guesses[i] * weight(terms[i]);
      share += terms[i];
    }
    return share;
  }

  /**
   * Adds to the gradient, once, for the evidence last given to {@link #predict}.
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

  /** Close to e^x near zero, and bounded: (1 + y/64)^64, where y is x held within its limits. */
  private static double weight(double logWeight) {
    double held =
        Math.abs(logWeight) < WIDEST_LOG_WEIGHT
            ? logWeight
            : Math.copySign(WIDEST_LOG_WEIGHT, logWeight);
    double power = 1 + held / 64;
    for (int squarings = 0; squarings < 6; squarings++) {
      power *= power;
    }
    return power;
  }
}
