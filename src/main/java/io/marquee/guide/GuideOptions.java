package io.marquee.guide;

/**
 * What a guide is told of its edge.
 *
 * @param capacity in bytes, or in videos if every request has size one
 * @param maxObjects how many it may picture
 * @param observes whether it leaves the edge alone, and counts what it would have saved
 */
public record GuideOptions(long capacity, int maxObjects, Gating gating, boolean observes) {
  public enum Gating {
    /** The edge is not set up for it. */
    NEVER,
    WHEN_IT_SAVES_MOST,
    /** Whenever that still beats plain LRU. */
    TO_SPARE_THE_DISK
  }

  /** For a simulated edge, which takes any control. */
  public static GuideOptions of(long capacity, boolean sparesDisk) {
    return new GuideOptions(
        capacity,
        Integer.MAX_VALUE,
        sparesDisk ? Gating.TO_SPARE_THE_DISK : Gating.WHEN_IT_SAVES_MOST,
        false);
  }
}
