package io.marquee.simulate.measure;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a run replayed, and the figures that belong to no one policy.
 *
 * @param requests in the whole trace, warm-up included
 * @param uncachedStreams what the upstream link would carry with no cache
 * @param model the details of a fitted workload
 * @param objects null in a replay by videos
 * @param tuned for each capacity; empty unless the run has the policy {@code tuned}
 */
public record RunSummary(
    String title,
    String traffic,
    String mode,
    String period,
    String warmup,
    String stream,
    long seed,
    int caches,
    int videos,
    long requests,
    @Nullable Streams uncachedStreams,
    @Nullable Experts experts,
    @Nullable Object model,
    List<String> warnings,
    @Nullable ObjectSummary objects,
    List<TunedSetting> tuned) {

  /** For a replay by videos. */
  public RunSummary(
      String title,
      String traffic,
      String mode,
      String period,
      String warmup,
      String stream,
      long seed,
      int caches,
      int videos,
      long requests,
      @Nullable Streams uncachedStreams,
      @Nullable Experts experts,
      @Nullable Object model,
      List<String> warnings) {
    this(
        title,
        traffic,
        mode,
        period,
        warmup,
        stream,
        seed,
        caches,
        videos,
        requests,
        uncachedStreams,
        experts,
        model,
        warnings,
        null,
        List.of());
  }
}
