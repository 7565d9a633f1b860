package io.marquee.estimate;

/** Exponential decay, for the hot path. */
public final class Decay {
  /** Below this, five terms of the series are exact to the last bit. */
  private static final double SERIES_RANGE = 1e-3;

  private Decay() {}

  /** e^-x. Busy rows, which take most events, have short gaps and so take the quick way. */
  public static double after(double x) {
    return x < SERIES_RANGE
        ? 1 - x * (1 - x * (0.5 - x * (1.0 / 6 - x * (1.0 / 24))))
        : Math.exp(-x);
  }
}
