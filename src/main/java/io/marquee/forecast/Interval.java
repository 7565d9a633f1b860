package io.marquee.forecast;

/** Nine times in ten, the requests will number from {@code low} to {@code high}, both included. */
public record Interval(long low, long high) {
  public static final double CONFIDENCE = 0.9;

  boolean contains(double requests) {
    return requests >= (double) low && requests <= (double) high;
  }
}
