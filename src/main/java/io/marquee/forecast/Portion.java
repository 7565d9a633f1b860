package io.marquee.forecast;

/**
 * The part of the videos that an engine holds: one in {@code parts}, chosen by hash. It learns of
 * the others' requests from {@linkplain EventBatch#isBackground background} rows.
 */
public record Portion(int parts, boolean merged) {
  /** For an engine whose answers stand alone. */
  public static final Portion WHOLE = new Portion(1, false);

  private static final double STANDARD_DEVIATIONS = 6;
  private static final int SPARE_RANKS = 4;

  public Portion(int parts) {
    this(parts, true);
  }

  /** This portion's fair share of an amount, rounded up. */
  public long shareOf(long amount) {
    return (amount - 1) / parts + 1;
  }

  /** How many of the best {@code c} videos may be here. It has more once in a hundred million. */
  public int mostOf(int c) {
    double mean = (double) c / parts;
    return (int) Math.min(c, Math.ceil(mean + STANDARD_DEVIATIONS * Math.sqrt(mean)) + SPARE_RANKS);
  }
}
