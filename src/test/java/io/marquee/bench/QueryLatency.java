package io.marquee.bench;

import io.marquee.forecast.Popularity;
import io.marquee.testing.RunningService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * The 99th percentile of {@code /top?c=200} against that of the health route, during ingest at
 * 100,000 events a second. The routes are asked in turn, so each meets the same conditions.
 * Arguments: the videos tracked (1000000), and the requests for each route (1000).
 */
final class QueryLatency {
  private static final int BATCHES_A_SECOND = 100;
  private static final int DIFFERENT_BATCHES = 2000;

  private QueryLatency() {}

  public static void main(String[] args) throws Exception {
    int videos = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000;
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 1000;
    List<String> routes = new ArrayList<>(List.of("/actuator/health"));
    Popularity.ESTIMATORS.forEach(name -> routes.add("/top?c=200&estimator=" + name));
    routes.add("/top?c=200&estimator=auto&node=edge-1");
    List<String> batches =
        Stream.generate(new Load(videos)::nextBatch).limit(DIFFERENT_BATCHES).toList();

    ScheduledExecutorService senders = Executors.newScheduledThreadPool(1);
    try (RunningService service = new RunningService(List.of("-Xmx4g"))) {
      Load.requestEach(service, videos, Load.NODES);
      AtomicLong sent = new AtomicLong();
      senders.scheduleAtFixedRate(
          () -> {
            String batch = batches.get((int) (sent.get() % batches.size()));
            Load.require(service.post("/events", batch).statusCode() == 200, "ingest failed");
            sent.incrementAndGet();
          },
          0,
          1000 / BATCHES_A_SECOND,
          TimeUnit.MILLISECONDS);
      measure(service, routes, rounds);

      long sentBefore = sent.get();
      long start = System.nanoTime();
      double[][] millis = measure(service, routes, rounds);
      double rate =
          (sent.get() - sentBefore) * Load.BATCH_EVENTS * 1e9 / (System.nanoTime() - start);
      double tracked =
          Load.figure(
              service.get("/actuator/prometheus").body(), "\nmarquee_tracked_videos (\\S+)");
      System.out.printf("%,.0f videos tracked, ingest at %,.0f events/s%n", tracked, rate);
      int p99 = rounds * 99 / 100;
      for (int route = 0; route < routes.size(); route++) {
        System.out.printf(
            "%-40s p50 %5.2f ms  p99 %6.2f ms  %4.1f times health%n",
            routes.get(route),
            millis[route][rounds / 2],
            millis[route][p99],
            millis[route][p99] / millis[0][p99]);
      }
    } finally {
      senders.shutdownNow();
    }
  }

  /** Each route's times, sorted. */
  private static double[][] measure(RunningService service, List<String> routes, int rounds) {
    double[][] millis = new double[routes.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int route = 0; route < routes.size(); route++) {
        long start = System.nanoTime();
        Load.require(service.get(routes.get(route)).statusCode() == 200, routes.get(route));
        millis[route][round] = (System.nanoTime() - start) / 1e6;
      }
    }
    Arrays.stream(millis).forEach(Arrays::sort);
    return millis;
  }
}
