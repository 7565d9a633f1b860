package io.marquee.assess;

import io.marquee.assess.inspect.RowCounts;
import io.marquee.assess.traffic.TrafficProfile;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a log shows. But for {@code traffic} and {@code sentBytes}, the figures are for the time
 * from {@code scoredFrom} to {@code to}, after the caches have warmed up.
 *
 * @param summary the report's opening sentences
 * @param tooShort whether the log never fills the caches, in which case {@code options} is empty
 * @param capacitySource where the edges' sizes come from: given, fitted or assumed
 * @param options what could be done, with plain LRU at today's size first
 * @param guided more on the option of the agent; null if the log is too short
 * @param curve origin traffic against the size of every edge's disk
 */
public record Assessment(
    List<String> summary,
    boolean tooShort,
    List<String> warnings,
    Reading reading,
    Instant from,
    Instant scoredFrom,
    Instant to,
    long sentBytes,
    TrafficProfile traffic,
    String capacitySource,
    @Nullable Double reportedByteHitRatio,
    double simulatedByteHitRatio,
    List<Option> options,
    @Nullable Guided guided,
    List<Curve> curve,
    List<Edge> edges,
    List<String> commands) {

  /** How the log was read. The sample rate is the share of its objects that were replayed. */
  public record Reading(
      String format,
      long rows,
      long rejected,
      List<RowCounts.Ignored> ignored,
      List<String> patterns,
      String cacheKey,
      double sampleRate,
      @Nullable Double byteHitRatioError) {}

  /**
   * One thing that could be done, and its result.
   *
   * @param saving the share of plain LRU's origin bytes; negative if it fetches more
   * @param monthlyCost null without a price, or with under a day of scored traffic
   */
  public record Option(
      String name,
      String policy,
      double diskFactor,
      double byteHitRatio,
      long originBytes,
      double saving,
      long writtenBytes,
      long originP95BitsPerSecond,
      @Nullable Double monthlyCost) {}

  /**
   * What the agent would save, by a simulation of it.
   *
   * @param saving the share of plain LRU's origin bytes
   * @param extraDisk the share by which every disk would have to grow for plain LRU to save as much
   * @param extraDiskBytes the same, summed over the edges
   * @param extraDiskIsAtLeast whether it may take more, as the log does not fill a larger disk
   * @param understatedBy what the replay left out that the agent would have; often nothing
   */
  public record Guided(
      double saving,
      double extraDisk,
      long extraDiskBytes,
      boolean extraDiskIsAtLeast,
      double controlRequestsPerMiss,
      List<String> understatedBy) {}

  public record Curve(String name, String policy, long[] capacity, long[] originBytes) {}

  /**
   * One edge.
   *
   * @param filled whether the warm-up filled its cache; if not, it has no savings
   * @param savings by the name of each option
   */
  public record Edge(
      String node,
      long sentBytes,
      long capacity,
      boolean filled,
      @Nullable Double reportedByteHitRatio,
      double simulatedByteHitRatio,
      long originBytes,
      Map<String, Double> savings) {}
}
