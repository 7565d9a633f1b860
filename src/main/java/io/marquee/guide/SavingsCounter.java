package io.marquee.guide;

/**
 * Compares what an edge really missed with what a plain LRU would have, in all and lately.
 *
 * <p>Guidance gets no credit for a hit that the picture did not foresee, and no blame for a miss
 * that no eviction caused: unless an outcome is <i>explained</i>, a plain LRU is taken to have done
 * the same. It sees only the requests that the shadows sample, before they have served them. The
 * constants were chosen with the project's public traces in view.
 */
final class SavingsCounter {
  /** Less than this is within what a change of state costs, and what the baseline may be out by. */
  private static final double LOSS_SHARE = 0.02;

  private static final double FIRST_PAUSE_TURNOVERS = 4;
  private static final double LONGEST_PAUSE_TURNOVERS = 256;
  private static final double RELAPSE_TURNOVERS = 32;

  /** This long after it was last steered an edge is a plain LRU, whatever a sample of it says. */
  private static final double STEERING_FELT_TURNOVERS = 2;

  private final ShadowCaches shadows;
  private final CapacityEstimate capacity;
  private double steeringFeltUntil;
  private long fetched;
  private long lruFetched;
  private long written;
  private double missedLately;
  private double lruMissedLately;
  private double pauseTurnovers;
  private double pausedUntil;

  SavingsCounter(ShadowCaches shadows, CapacityEstimate capacity) {
    this.shadows = shadows;
    this.capacity = capacity;
  }

  /** Counts what the edge did with a request. */
  void add(EdgeRequest request, boolean hit, boolean stored, boolean explained, double now) {
    count(request, hit, stored, explained && now < steeringFeltUntil, now);
  }

  /** For an edge that is only observed: counts what the shadow that it would follow does. */
  void addAsIfSteered(
      EdgeRequest request,
      boolean hit,
      boolean explained,
      ShadowCaches.Variant followed,
      boolean passesGate,
      double now) {
    boolean wouldHit = explained ? shadows.holds(followed, request.object()) : hit;
    count(request, wouldHit, !wouldHit && shadows.stores(followed, passesGate), explained, now);
  }

  void advance(double turnovers) {
    double kept = shadows.keptAfter(turnovers);
    missedLately *= kept;
    lruMissedLately *= kept;
  }

  Savings savings() {
    return new Savings(fetched, lruFetched, written, lruFetched);
  }

  /**
   * Notes that the edge has been steered like a shadow, and begins a pause if it has lost to plain
   * LRU what that shadow promised it would gain. A relapse gets a longer one, since whatever the
   * models overlook will not mend itself.
   */
  void steeredAs(ShadowCaches.Variant followed, double now) {
    steeringFeltUntil = now + STEERING_FELT_TURNOVERS;
    double promised = shadows.missed(followed) / shadows.missed(ShadowCaches.Variant.PLAIN);
    double allowed = Math.max(1, promised) * lruMissedLately + LOSS_SHARE * shadows.usualMissed();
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

  private void count(
      EdgeRequest request, boolean hit, boolean stored, boolean explained, double now) {
    // The baseline began empty, and is right only once it has filled.
    if (now < 1) {
      return;
    }
    boolean trusted = explained && !(hit && capacity.isAtLimit());
    boolean lruHit = trusted ? shadows.holds(ShadowCaches.Variant.PLAIN, request.object()) : hit;
    long size = shadows.scaledUp(request.size());
    fetched += hit ? 0 : size;
    written += stored ? size : 0;
    lruFetched += lruHit ? 0 : size;
    missedLately += hit ? 0 : (double) size;
    lruMissedLately += lruHit ? 0 : (double) size;
  }
}
