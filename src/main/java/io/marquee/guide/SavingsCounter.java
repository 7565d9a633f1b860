package io.marquee.guide;

/** Compares what an edge really missed with what a plain LRU would have, in all and lately. */
final class SavingsCounter {
  /** Less than this is within what a change of state costs, and what the baseline may be out by. */
  private static final double LOSS_SHARE = 0.02;

  private static final double FIRST_PAUSE_TURNOVERS = 4;
  private static final double LONGEST_PAUSE_TURNOVERS = 256;
  private static final double RELAPSE_TURNOVERS = 32;

  private long fetched;
  private long lruFetched;
  private long written;
  private double missedLately;
  private double lruMissedLately;
  private double pauseTurnovers;
  private double pausedUntil;

  void add(long size, boolean missed, boolean stored, boolean lruMissed) {
    fetched += missed ? size : 0;
    written += stored ? size : 0;
    lruFetched += lruMissed ? size : 0;
    missedLately += missed ? (double) size : 0;
    lruMissedLately += lruMissed ? (double) size : 0;
  }

  void fade(double kept) {
    missedLately *= kept;
    lruMissedLately *= kept;
  }

  Savings savings() {
    return new Savings(fetched, lruFetched, written, lruFetched);
  }

  /**
   * Begins a pause if the edge has lost to plain LRU what the models promised it would gain. A
   * relapse gets a longer one, since whatever they overlook will not mend itself.
   *
   * @param promised the recent misses of the shadow that the edge follows, as a share of LRU's
   * @param usualMissed how much a plain LRU misses in the time that "lately" spans
   */
  void checkForLoss(double promised, double usualMissed, double now) {
    double allowed = Math.max(1, promised) * lruMissedLately + LOSS_SHARE * usualMissed;
    if (missedLately > allowed) {
      boolean again = pausedUntil > 0 && now - pausedUntil < RELAPSE_TURNOVERS;
      pauseTurnovers =
          again ? Math.min(LONGEST_PAUSE_TURNOVERS, 4 * pauseTurnovers) : FIRST_PAUSE_TURNOVERS;
      pausedUntil = now + pauseTurnovers;
      missedLately = lruMissedLately;
    }
  }

  boolean isPaused(double now) {
    return now < pausedUntil;
  }
}
