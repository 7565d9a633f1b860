package io.marquee.bench;

import io.marquee.testing.RunningService;
import java.net.http.HttpResponse;
import java.util.Random;

/** Traffic with times of its own at many nodes: Zipf 0.8, in batches of CSV. */
final class LargeFleet {
  static final long PERIOD_MILLIS = 1_800_000;

  private final Load load;
  private final Random random = new Random(1);
  private final int nodes;

  /** 2026-01-01, 00:00 UTC. */
  private double clockMillis = 1_767_225_600_000L;

  LargeFleet(int nodes, int videos) {
    this.load = new Load(videos);
    this.nodes = nodes;
  }

  String nextNode() {
    return "edge-" + random.nextInt(nodes);
  }

  String nextVideo() {
    return Load.id(load.nextRank());
  }

  /** So many events, spread evenly over the next so many milliseconds. */
  String nextBatch(int events, double millis) {
    StringBuilder csv = new StringBuilder("time,video,node\n");
    for (int i = 0; i < events; i++) {
      clockMillis += millis / events;
      csv.append((long) clockMillis).append(',').append(nextVideo());
      csv.append(',').append(nextNode()).append('\n');
    }
    return csv.toString();
  }

  /** Sends so many events, over the first two thirds of a period. */
  void fill(RunningService service, int events) {
    int batches = events / 10_000;
    for (int i = 0; i < batches; i++) {
      post(service, nextBatch(10_000, 2.0 / 3 * PERIOD_MILLIS / batches));
    }
  }

  static void post(RunningService service, String batch) {
    HttpResponse<String> answer = service.post("/events", batch);
    Load.require(answer.statusCode() == 200, answer.body());
  }
}
