package io.marquee.place.placement;

/**
 * Limits on storage: limit {@code i} covers the slots from {@code firstSlot[i]} up to {@code
 * firstSlot[i + 1]}.
 */
record Storage(int[] firstSlot, double[] capacity) {
  static Storage perCache(Network network) {
    double[] capacity =
        network.caches.stream().mapToDouble(cache -> (double) cache.capacity().value()).toArray();
    return new Storage(network.firstSlotOfCache, capacity);
  }

  /** One limit over all caches, as in the paper's single-video analysis. */
  static Storage pooled(Network network, double capacity) {
    return new Storage(new int[] {0, network.slots()}, new double[] {capacity});
  }

  int limits() {
    return capacity.length;
  }
}
