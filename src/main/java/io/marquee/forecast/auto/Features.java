package io.marquee.forecast.auto;

/**
 * What is known about one video in one scope.
 *
 * @param guesses several plain guesses at its share of the coming requests
 * @param context how much, and how recent, the data behind them is, as logarithms of about unit
 *     size
 */
record Features(double[] guesses, double[] context) {
  /** Within 0.09 of the base-2 logarithm, which is all a network's input needs, and far quicker. */
  static double roughLog2(double positive) {
    return Double.doubleToRawLongBits(positive) * 0x1p-52 - Double.MAX_EXPONENT;
  }
}
