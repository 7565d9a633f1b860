package io.marquee.store;

/**
 * The bounds of the live state. At either of the last two, the coldest videos are forgotten.
 *
 * @param memoryBytes of heap, as the state estimates its own
 */
public record StateLimits(int nodes, int videos, long memoryBytes) {
  public static final StateLimits NONE =
      new StateLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);

  /** A node's totals, and what its logs report in each period of the scoreboard. */
  private static final int NODE_BYTES = 6 << 10;

  /** How many nodes fit in their half of so much memory. */
  public static long nodesWithin(long memoryBytes) {
    return memoryBytes / 2 / NODE_BYTES;
  }

  /** The memory left to videos. Nodes are never forgotten, so they may not take more than half. */
  long videoBytes(long nodeBytes) {
    return Math.max(memoryBytes / 2, memoryBytes - nodeBytes);
  }
}
