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
 * 100,000 events a second. Each query takes turns with the health route, so the two meet the same
 * conditions. Arguments: the videos tracked (1000000), and the requests for each query (500).
 */
final class QueryLatency {
  private static final int BATCHES_A_SECOND = 100;
  private static final int DIFFERENT_BATCHES = 2000;
  private static final int SENDERS = 8;

  private QueryLatency() {}

  public static void main(String[] args) throws Exception {
    int videos = args.length > 0 ? Integer.parseInt(args[0]) : 1_000_000;
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 500;
    List<String> routes = new ArrayList<>();
    Popularity.ESTIMATORS.forEach(name -> routes.add("/top?c=200&estimator=" + name));
    routes.add("/top?c=200&estimator=auto&node=edge-1");

    ScheduledExecutorService senders = Executors.newScheduledThreadPool(SENDERS);
    try (RunningService service = new RunningService(List.of("-Xmx4g"))) {
      Load.requestEach(service, videos, Load.NODES);
      AtomicLong acknowledged = startIngest(service, videos, senders);
      for (String route : routes) {
        measure(service, route, rounds / 2);
      }
      for (String route : routes) {
        measure(service, route, 10);
        long before = acknowledged.get();
        long start = System.nanoTime();
        double[][] millis = measure(service, route, rounds);
        double rate =
            (acknowledged.get() - before) * Load.BATCH_EVENTS * 1e9 / (System.nanoTime() - start);
        int p99 = rounds * 99 / 100;
        System.out.printf(
            "%-38s p50 %5.1f ms, p99 %5.1f ms, %4.1f times health's; ingest %,.0f events/s%n",
            route, millis[0][rounds / 2], millis[0][p99], millis[0][p99] / millis[1][p99], rate);
      }
      String metrics = service.get("/actuator/prometheus").body();
      System.out.printf(
          "%,.0f videos tracked%n", Load.figure(metrics, "\nmarquee_tracked_videos (\\S+)"));
    } finally {
      senders.shutdownNow();
    }
  }

  private static AtomicLong startIngest(
      RunningService service, int videos, ScheduledExecutorService senders) {
    List<String> batches =
        Stream.generate(new Load(videos)::nextBatch).limit(DIFFERENT_BATCHES).toList();
    AtomicLong sent = new AtomicLong();
    AtomicLong acknowledged = new AtomicLong();
    Runnable send =
        () -> {
          String batch = batches.get((int) (sent.getAndIncrement() % batches.size()));
          Load.require(service.post("/events", batch).statusCode() == 200, "ingest failed");
          acknowledged.incrementAndGet();
        };
    long gap = 1000 / BATCHES_A_SECOND;
    for (int sender = 0; sender < SENDERS; sender++) {
      senders.scheduleAtFixedRate(send, sender * gap, SENDERS * gap, TimeUnit.MILLISECONDS);
    }
    return acknowledged;
  }

  /** The route's times and the health route's, each sorted. */
  private static double[][] measure(RunningService service, String route, int rounds) {
    List<String> paths = List.of(route, "/actuator/health");
    double[][] millis = new double[paths.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int path = 0; path < paths.size(); path++) {
        long start = System.nanoTime();
        Load.require(service.get(paths.get(path)).statusCode() == 200, paths.get(path));
        millis[path][round] = (System.nanoTime() - start) / 1e6;
      }
    }
    Arrays.stream(millis).forEach(Arrays::sort);
    return millis;
  }
}
