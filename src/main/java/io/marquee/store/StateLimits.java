package io.marquee.store;

import io.marquee.estimate.NodeBound;
import io.marquee.forecast.Portion;

/**
 * The bounds of the live state. At that on videos or on memory, the coldest videos are forgotten.
 *
 * @param memoryBytes of heap, as the state estimates its own
 * @param videosPerNode at this bound a node drops its own rows of its coldest videos
 */
public record StateLimits(int nodes, int videos, long memoryBytes, int videosPerNode) {
  public static final StateLimits NONE =
      new StateLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);

  /** A node's totals, and what its logs report in each period of the scoreboard. */
  private static final int NODE_BYTES = 6 << 10;

  public StateLimits(int nodes, int videos, long memoryBytes) {
    this(nodes, videos, memoryBytes, NodeBound.NONE.videos());
  }

  /** The limits of an engine that holds a portion of the videos. Its heap is shared out later. */
  StateLimits shareOf(Portion portion) {
    boolean bounded = videosPerNode != NodeBound.NONE.videos();
    return new StateLimits(
        nodes,
        (int) portion.shareOf(videos),
        memoryBytes,
        bounded ? (int) Math.max(NodeBound.LEAST, portion.shareOf(videosPerNode)) : videosPerNode);
  }

  /** How many nodes fit in their half of so much memory. */
  public static long nodesWithin(long memoryBytes) {
    return memoryBytes / 2 / NODE_BYTES;
  }

  /** The memory left to videos. Nodes are never forgotten, so they may not take more than half. */
  long videoBytes(long nodeBytes) {
    return Math.max(memoryBytes / 2, memoryBytes - nodeBytes);
  }
}
