package io.marquee.forecast;

import io.marquee.estimate.Demand;

/**
 * The part of the videos that an engine holds: one in {@code parts}, chosen by hash. It learns of
 * the others' requests from {@linkplain EventBatch#isBackground background} rows.
 */
public record Portion(int parts, boolean merged) {
  /** For an engine whose answers stand alone. */
  public static final Portion WHOLE = new Portion(1, false);

  public Portion(int parts) {
    this(parts, true);
  }

  /** This portion's fair share of an amount, rounded up. */
  public long shareOf(long amount) {
    return (amount - 1) / parts + 1;
  }

  /** How many of the best {@code c} videos may be here. It has more once in a hundred million. */
  public int mostOf(int c) {
    return Demand.mostInOneOf(parts, c);
  }
}
