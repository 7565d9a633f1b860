package io.marquee.estimate;

import io.marquee.input.Spec;

/**
 * A bound on the videos that are tracked at each node.
 *
 * <p>A node is checked each time its requests pass a multiple of an eighth of the bound, so the
 * checks fall on the same events however those are cut into batches or shards. One that could pass
 * the bound before its next check drops its coldest rows, down to three quarters of the bound. That
 * visits about eight rows for each new one.
 */
public record NodeBound(int videos) {
  public static final NodeBound NONE = new NodeBound(Integer.MAX_VALUE);

  /** Below this a node would forget a video before its second request. */
  public static final int LEAST = 16;

  private static final String OPTION = "max-videos-per-node";
  private static final int CHECKS_A_BOUND = 8;

  /** Told of each row that a node is about to drop. */
  public interface Listener {
    void dropping(int node, int video, Row row);
  }

  /** The bound that an estimator's or a policy's spec gives, under the name of the setting. */
  public static NodeBound of(Spec spec) {
    return new NodeBound((int) spec.whole(OPTION, NONE.videos, LEAST, NONE.videos));
  }

  /** The option that {@link #of} reads as this bound. */
  public String asOption() {
    return OPTION + "=" + videos;
  }

  boolean isCheckDue(long requestsBefore, long added) {
    return videos != Integer.MAX_VALUE && added >= step() - requestsBefore % step();
  }

  /** How many of a node's videos must go at a check. */
  int excessOf(int tracked) {
    return tracked > videos - step() ? tracked - (videos - 2 * step()) : 0;
  }

  private int step() {
    return Math.max(1, videos / CHECKS_A_BOUND);
  }
}
