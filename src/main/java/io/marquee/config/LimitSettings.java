package io.marquee.config;

import io.marquee.input.Numbers;
import io.marquee.store.StateLimits;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The bounds of the live state, and of what clients hold open.
 *
 * @param maxNodes unset, 20,000, or as many as fit in half of the state
 * @param maxState the heap it may take; unset, 30% of what the service itself leaves
 */
@ConfigurationProperties("marquee.limits")
public record LimitSettings(
    @Nullable String maxNodes,
    @DefaultValue("20000000") String maxVideos,
    @Nullable DataSize maxState,
    @DefaultValue("25000") String maxConnections,
    @DefaultValue("2m") String maxAnswerTime) {
  private static final int USUAL_NODES = 20_000;

  /** Videos are numbered in 31 bits, with room to spare for shards of unequal size. */
  private static final int MOST_VIDEOS = 500_000_000;

  /** Spring, the view table and the rankings kept ready take this much whatever the heap. */
  private static final long FIXED_BYTES = 96 << 20;

  private static long usualStateBytes() {
    long heap = Runtime.getRuntime().maxMemory();
    return Math.max(heap / 4, heap - FIXED_BYTES) / 10 * 3;
  }

  public StateLimits limits() {
    long state = maxState == null ? usualStateBytes() : maxState.toBytes();
    return new StateLimits(
        (int)
            (maxNodes == null
                ? Math.min(USUAL_NODES, StateLimits.nodesWithin(state))
                : Numbers.whole("marquee.limits.max-nodes", maxNodes, 1, 1_000_000)),
        (int) Numbers.whole("marquee.limits.max-videos", maxVideos, 1, MOST_VIDEOS),
        Numbers.whole(
            "marquee.limits.max-state in bytes", Long.toString(state), 1 << 20, Long.MAX_VALUE));
  }
}
