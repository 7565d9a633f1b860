package io.marquee.forecast;

import io.marquee.forecast.auto.Dispersion;

/** Nine times in ten, the requests will number from {@code low} to {@code high}, both included. */
public record Interval(long low, long high) {
  public static final double CONFIDENCE = Dispersion.CONFIDENCE;
}
