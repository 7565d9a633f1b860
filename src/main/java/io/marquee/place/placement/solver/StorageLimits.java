package io.marquee.place.placement.solver;

/**
 * Limits on storage: limit {@code i} covers the slots from {@code firstSlot[i]} up to {@code
 * firstSlot[i + 1]}.
 */
public record StorageLimits(int[] firstSlot, double[] capacity) {
  public static StorageLimits perCache(PlacementProblem problem) {
    double[] capacity =
        problem.caches.stream().mapToDouble(cache -> (double) cache.capacity().value()).toArray();
    return new StorageLimits(problem.firstSlotOfCache, capacity);
  }

  /** One limit over all caches, as in the paper's single-video analysis. */
  public static StorageLimits pooled(PlacementProblem problem, double capacity) {
    return new StorageLimits(new int[] {0, problem.slots()}, new double[] {capacity});
  }

  int limits() {
    return capacity.length;
  }
}
