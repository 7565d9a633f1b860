package io.marquee.bench;

import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import java.nio.file.Path;

/**
 * The live heap for 1,000 nodes that have each had 10,000 requests, Zipf 0.8 over 200,000 videos:
 * with a bound of 1,000 videos a node, and without.
 *
 * <p>Argument: the jar to run without the bound, such as a build of release 0.1.0; else this one.
 */
final class HeapPerNode {
  private static final int NODES = 1000;
  private static final int EVENTS = 10_000_000;
  private static final int VIDEOS = 200_000;

  private HeapPerNode() {}

  public static void main(String[] args) throws Exception {
    double bounded = liveBytes(Jar.PATH, "--marquee.limits.max-videos-per-node=1000");
    double unbounded = liveBytes(args.length > 0 ? Path.of(args[0]) : Jar.PATH);
    System.out.printf(
        "%,.0f MB with the bound, and %,.0f MB without: %.3f%n",
        bounded / 1e6, unbounded / 1e6, bounded / unbounded);
  }

  private static double liveBytes(Path jar, String... settings) throws Exception {
    try (RunningService service = RunningService.ofJar(jar, Load.javaOptions("-Xmx8g"), settings)) {
      new LargeFleet(NODES, VIDEOS).fill(service, EVENTS);
      Load.require(service.metric("marquee_forgotten_videos_total") == 0, "the state was full");
      // A snapshot under way would be counted with the state.
      double snapshots;
      do {
        snapshots = service.metric("marquee_snapshots_total");
        Thread.sleep(10_000);
      } while (service.metric("marquee_snapshots_total") > snapshots);
      return HeapPerVideo.liveBytes(service);
    }
  }
}
