package io.marquee.simulate.replication.swarm;

import io.marquee.simulate.replication.demand.RequestSchedule;
import io.marquee.simulate.replication.demand.TopVideos;
import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one scheme fared. Bitrates are bits a second, and null if there was no view to measure.
 *
 * @param violations views whose average bitrate, from request to last byte, was below the least
 * @param localViews views of a video that the viewer held: no violation, and no bitrate
 * @param heavyLoad the views of the three videos with the busiest minutes
 * @param pushedBytes sent to make replicas, and not to a viewer
 * @param topVideoCopies the most copies that each of the most viewed 1% had, best first
 * @param violationsOverTime by the time of the request, in {@link #INTERVALS} equal intervals
 */
public record SchemeResult(
    String policy,
    int violations,
    long peakReplicaBytes,
    int views,
    int localViews,
    @Nullable Double meanBitrate,
    HeavyLoad heavyLoad,
    long transferredBytes,
    long pushedBytes,
    long crossDomainBytes,
    double peakLinkUtilisation,
    double peakDiskUtilisation,
    int[] topVideoCopies,
    int[] violationsOverTime,
    long[] replicaBytesOverTime) {

  public static final int INTERVALS = 60;

  /** A view that was scheduled to end just on time must not miss by a rounding error. */
  private static final double ROUNDING = 1e-6;

  /** The {@code bitratePercentiles} run from the 0th to the 100th. */
  public record HeavyLoad(
      int views, int violations, @Nullable Double meanBitrate, long[] bitratePercentiles) {}

  public static SchemeResult of(
      String policy, SwarmRun run, NetworkSetup setup, TopVideos topVideos) {
    RunCounters counters = run.counters;
    RequestSchedule requests = run.requests;
    double least = setup.bitrate() * (1 - ROUNDING);
    double[] all = bitrates(counters, view -> true);
    double[] heavy =
        bitrates(counters, view -> topVideos.heaviest().contains(requests.viewedVideos()[view]));
    return new SchemeResult(
        policy,
        countBelow(all, least),
        run.devices.allReplicas().peak(),
        requests.viewCount(),
        requests.viewCount() - all.length,
        mean(all),
        new HeavyLoad(heavy.length, countBelow(heavy, least), mean(heavy), percentiles(heavy)),
        counters.bytesArrived,
        counters.bytesPushed,
        counters.bytesBetweenDomains,
        highest(run, each -> Math.max(each.up.peakUtilisation(), each.down.peakUtilisation())),
        highest(
            run,
            each ->
                Math.max(each.initialDisk.peakUtilisation(), each.replicaDisk.peakUtilisation())),
        topVideos.mostViewed().stream().mapToInt(top -> run.videos.get(top).peakCopies).toArray(),
        violationsOverTime(run, least),
        replicaBytesOverTime(run));
  }

  /** JSON has no NaN. */
  public static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private static double[] bitrates(RunCounters counters, IntPredicate views) {
    return IntStream.range(0, counters.bitrates.length)
        .filter(views)
        .mapToDouble(view -> counters.bitrates[view])
        .filter(bitrate -> !Double.isNaN(bitrate))
        .toArray();
  }

  private static int countBelow(double[] bitrates, double least) {
    return (int) Arrays.stream(bitrates).filter(bitrate -> bitrate < least).count();
  }

  private static @Nullable Double mean(double[] bitrates) {
    return orNull(Math.rint(Arrays.stream(bitrates).average().orElse(Double.NaN)));
  }

  private static long[] percentiles(double[] bitrates) {
    double[] sorted = Arrays.stream(bitrates).sorted().toArray();
    return IntStream.range(0, sorted.length == 0 ? 0 : 101)
        .mapToLong(percent -> Math.round(sorted[(int) ((sorted.length - 1L) * percent / 100)]))
        .toArray();
  }

  private static double highest(SwarmRun run, ToDoubleFunction<Device> utilisation) {
    double highest = run.devices.all().stream().mapToDouble(utilisation).max().orElse(0);
    return Math.rint(highest / ROUNDING) / Math.rint(1 / ROUNDING);
  }

  private static int[] violationsOverTime(SwarmRun run, double least) {
    int[] counts = new int[INTERVALS];
    for (int view = 0; view < run.requests.viewCount(); view++) {
      if (run.counters.bitrates[view] < least) {
        counts[interval(run, run.requests.viewTimes()[view])]++;
      }
    }
    return counts;
  }

  /** The storage at the last review in or before each interval. */
  private static long[] replicaBytesOverTime(SwarmRun run) {
    return IntStream.rangeClosed(1, INTERVALS)
        .map(end -> (int) (run.requests.duration() * end / INTERVALS / SwarmRun.REVIEW_INTERVAL))
        .mapToLong(run.counters.replicaBytes::getLong)
        .toArray();
  }

  private static int interval(SwarmRun run, double time) {
    return Math.min(INTERVALS - 1, (int) (time / run.requests.duration() * INTERVALS));
  }
}
