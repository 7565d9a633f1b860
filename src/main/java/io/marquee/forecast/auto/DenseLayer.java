package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** A dense layer trained by Adam, at a rate that falls to a floor so that it can follow change. */
final class DenseLayer {
  private static final double FIRST_RATE = 0.03;
  private static final double LAST_RATE = 0.002;
  private static final double STEPS_TO_SETTLE = 100;
  private static final double FULL_STEP_EXAMPLES = 32;
  private static final double MEAN_KEPT = 0.9;
  private static final double SQUARE_KEPT = 0.995;
  private static final double SMALLEST_SPREAD = 1e-8;

  /** Each output has a row: a weight per input, then its bias. */
  private final double[] weights;

  private final int rowLength;
  private final double[] gradient;
  private final double[] meanGradient;
  private final double[] meanSquare;
  private long steps;

  /** A layer that gives zeros until it has learnt. */
  DenseLayer(int inputs, int outputs) {
    rowLength = inputs + 1;
    weights = new double[rowLength * outputs];
    gradient = new double[weights.length];
    meanGradient = new double[weights.length];
    meanSquare = new double[weights.length];
  }

  static DenseLayer random(int inputs, int outputs, RandomGenerator random) {
    DenseLayer layer = new DenseLayer(inputs, outputs);
    for (int i = 0; i < layer.weights.length; i++) {
      layer.weights[i] = random.nextGaussian() / Math.sqrt(inputs);
    }
    return layer;
  }

  DenseLayer copy() {
    DenseLayer copy = new DenseLayer(rowLength - 1, weights.length / rowLength);
    System.arraycopy(weights, 0, copy.weights, 0, weights.length);
    System.arraycopy(meanGradient, 0, copy.meanGradient, 0, weights.length);
    System.arraycopy(meanSquare, 0, copy.meanSquare, 0, weights.length);
    copy.steps = steps;
    return copy;
  }

  long steps() {
    return steps;
  }

  void forward(double[] inputs, double[] outputs) {
    for (int output = 0; output < outputs.length; output++) {
      int row = output * rowLength;
      // Two sums, because each addition has to wait for the one before it.
      double even = weights[row + inputs.length];
      double odd = 0;
      for (int i = 0; i < inputs.length - 1; i += 2) {
        even += weights[row + i] * inputs[i];
        odd += weights[row + i + 1] * inputs[i + 1];
      }
      if (inputs.length % 2 == 1) {
        even += weights[row + inputs.length - 1] * inputs[inputs.length - 1];
      }
      outputs[output] = even + odd;
    }
  }

  /**
   * The same for many examples, with a column for each input and output, in loops that the compiler
   * turns into vector instructions. It adds in the same order, so the results are the same.
   */
  void forward(double[][] inputs, double[][] outputs, double[] odd, int count) {
    for (int output = 0; output < outputs.length; output++) {
      int row = output * rowLength;
      double[] even = outputs[output];
      Arrays.fill(even, 0, count, weights[row + inputs.length]);
      Arrays.fill(odd, 0, count, 0);
      addAlternate(row, inputs, 0, even, count);
      addAlternate(row, inputs, 1, odd, count);
      for (int example = 0; example < count; example++) {
        even[example] += odd[example];
      }
    }
  }

  /** Adds every other input, three in a pass where it can, as memory is slower than arithmetic. */
  private void addAlternate(int row, double[][] inputs, int first, double[] sums, int count) {
    int i = first;
    for (; i + 4 < inputs.length; i += 6) {
      double[] x = inputs[i];
      double[] y = inputs[i + 2];
      double[] z = inputs[i + 4];
      double a = weights[row + i];
      double b = weights[row + i + 2];
      double c = weights[row + i + 4];
      for (int example = 0; example < count; example++) {
        sums[example] = sums[example] + a * x[example] + b * y[example] + c * z[example];
      }
    }
    for (; i < inputs.length; i += 2) {
      double[] x = inputs[i];
      double a = weights[row + i];
      for (int example = 0; example < count; example++) {
        sums[example] += a * x[example];
      }
    }
  }

  /** Adds the loss's slopes at the inputs, given those at the outputs. */
  void backward(double[] outputSlopes, double[] inputSlopes) {
    for (int output = 0; output < outputSlopes.length; output++) {
      double slope = outputSlopes[output];
      for (int i = 0; i < inputSlopes.length; i++) {
        inputSlopes[i] += slope * weights[output * rowLength + i];
      }
    }
  }

  void addGradient(double[] inputs, double[] outputSlopes) {
    for (int output = 0; output < outputSlopes.length; output++) {
      int row = output * rowLength;
      double slope = outputSlopes[output];
      for (int i = 0; i < inputs.length; i++) {
        gradient[row + i] += slope * inputs[i];
      }
      gradient[row + inputs.length] += slope;
    }
  }

  /** A step worked out from few examples is a short one: Adam would make it as long as any. */
  void step(int examples) {
    steps++;
    double rate =
        Math.max(LAST_RATE, FIRST_RATE / Math.sqrt(1 + (double) steps / STEPS_TO_SETTLE))
            * Math.sqrt(Math.min(1, examples / FULL_STEP_EXAMPLES))
            * Math.sqrt(1 - Math.pow(SQUARE_KEPT, (double) steps))
            / (1 - Math.pow(MEAN_KEPT, (double) steps));
    for (int i = 0; i < weights.length; i++) {
      meanGradient[i] = MEAN_KEPT * meanGradient[i] + (1 - MEAN_KEPT) * gradient[i];
      meanSquare[i] = SQUARE_KEPT * meanSquare[i] + (1 - SQUARE_KEPT) * gradient[i] * gradient[i];
      weights[i] -= rate * meanGradient[i] / (Math.sqrt(meanSquare[i]) + SMALLEST_SPREAD);
      gradient[i] = 0;
    }
  }

  void write(Output out) {
    out.putCount(steps);
    List.of(weights, meanGradient, meanSquare).forEach(out::putDoubles);
  }

  void read(Input in) {
    steps = in.getCount();
    List.of(weights, meanGradient, meanSquare).forEach(in::getDoubles);
  }
}
