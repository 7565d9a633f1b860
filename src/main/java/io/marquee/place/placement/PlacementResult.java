package io.marquee.place.placement;

import java.util.List;

/**
 * A placement plan.
 *
 * @param viewers everyone in the demand
 * @param served the viewers that the caches serve; one who gets half a video counts as half
 * @param upperBound what no placement, whole or fractional, can exceed
 * @param placements cache by cache, the most watched video first
 */
record PlacementResult(
    String policy,
    double viewers,
    double served,
    double upperBound,
    double shareOfBound,
    List<CacheUse> caches,
    List<Placement> placements,
    List<String> missingSizes,
    List<String> warnings) {

  /** {@code unit}, of the capacity and of what is used, is {@code videos} or {@code bytes}. */
  record CacheUse(String id, String unit, long capacity, double used, int videos) {}

  record Placement(String cache, String video, double fraction) {}
}
