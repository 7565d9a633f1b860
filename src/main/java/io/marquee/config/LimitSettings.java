package io.marquee.config;

import io.marquee.estimate.NodeBound;
import io.marquee.store.StateLimits;
import jakarta.validation.constraints.Min;
import java.time.Duration;
import java.util.Objects;
import org.hibernate.validator.constraints.Range;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The bounds of the live state, and of what clients hold open.
 *
 * @param maxNodes unset, 20,000, or as many as fit in half of the state
 * @param maxVideosPerNode unset, no bound
 * @param maxState the heap it may take; unset, 30% of what the service itself leaves
 */
@ConfigurationProperties("marquee.limits")
public record LimitSettings(
    @Range(min = 1, max = 1_000_000) @Nullable Integer maxNodes,
    @DefaultValue("20000000") @Range(min = 1, max = LimitSettings.MOST_VIDEOS) int maxVideos,
    @Range(min = NodeBound.LEAST, max = LimitSettings.MOST_VIDEOS)
        @Nullable Integer maxVideosPerNode,
    @ByteRange(min = 1 << 20) @Nullable DataSize maxState,
    @DefaultValue("25000") @Min(1) int maxConnections,
    @DefaultValue("2m") @LongerThanZero Duration maxAnswerTime) {
  private static final int USUAL_NODES = 20_000;

  /** Videos are numbered in 31 bits, with room to spare for shards of unequal size. */
  static final int MOST_VIDEOS = 500_000_000;

  /** Spring, the view table and the rankings kept ready take this much whatever the heap. */
  private static final long FIXED_BYTES = 96 << 20;

  private static long usualStateBytes() {
    long heap = Runtime.getRuntime().maxMemory();
    return Math.max(heap / 4, heap - FIXED_BYTES) / 10 * 3;
  }

  public StateLimits limits() {
    long state = maxState == null ? usualStateBytes() : maxState.toBytes();
    int nodes =
        maxNodes == null ? (int) Math.min(USUAL_NODES, StateLimits.nodesWithin(state)) : maxNodes;
    return new StateLimits(
        nodes,
        maxVideos,
        state,
        Objects.requireNonNullElse(maxVideosPerNode, NodeBound.NONE.videos()));
  }
}
