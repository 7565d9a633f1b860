package io.marquee.bench;

import io.marquee.forecast.Popularity;
import io.marquee.testing.RunningService;
import java.nio.file.Path;
import java.util.List;

/** The real jar's live heap for each of a million videos that one node has rarely asked for. */
final class HeapPerVideo {
  private static final int VIDEOS = 1_000_000;

  private HeapPerVideo() {}

  public static void main(String[] args) throws Exception {
    try (RunningService service = new RunningService(List.of("-Xmx6g"))) {
      Load.requestEach(service, 1, 1);
      double empty = liveBytes(service);
      for (int requests = 1; requests <= 4; requests++) {
        Load.requestEach(service, VIDEOS, 1);
        double estimate =
            Load.figure(
                service.get("/actuator/prometheus").body(), "\nmarquee_state_size_bytes (\\S+)");
        System.out.printf(
            "%d request(s) each: %.0f bytes a video; the service's estimate is %.0f%n",
            requests, (liveBytes(service) - empty) / VIDEOS, estimate / VIDEOS);
      }
      // The first of these also parts the fleet's rows from the first node's.
      Load.requestEach(service, VIDEOS, 997);
      double before = liveBytes(service);
      Load.requestEach(service, VIDEOS, 991);
      System.out.printf(
          "one request at one more of 1,000 nodes: %.0f bytes a video%n",
          (liveBytes(service) - before) / VIDEOS);
    }
  }

  static double liveBytes(RunningService service) throws Exception {
    Popularity.ESTIMATORS.forEach(name -> service.json("/top?estimator=" + name));
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    String histogram = Load.run(List.of(jcmd, "" + service.pid(), "GC.class_histogram"));
    return Load.figure(histogram, "Total\\s+\\d+\\s+(\\d+)");
  }
}
