package io.marquee.place.replication;

/**
 * The plain rule: enough copies to carry the top of the forecast's interval.
 *
 * @param cacheBandwidth the bits a second that one cache can send
 * @param utilisation the share of that to plan on; the rest absorbs bursts and other videos
 */
public record ForecastRule(double cacheBandwidth, double utilisation) {
  public static final double DEFAULT_UTILISATION = 0.5;

  /** So that a demand of exactly three caches' worth is not rounded up to four. */
  private static final double ROUNDING = 1e-9;

  /** The copies that can send {@code bandwidth} bits a second. */
  public int copiesFor(double bandwidth) {
    return (int) Math.ceil(bandwidth / (cacheBandwidth * utilisation) - ROUNDING);
  }
}
