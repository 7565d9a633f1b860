package io.marquee.bench;

import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * The slowest {@code /top} and the slowest batch, across three turns of the period and snapshots,
 * with 3 million events at 200 nodes. One client posts batches of 1,000 and another asks for the
 * fleet's top and a node's by turns, each resting briefly between calls. It then times {@code
 * /advice} against the health route on that state, with ingest trickling, which needs wrk.
 *
 * <p>Arguments: the jars to compare with this one, such as a build of release 0.1.0.
 */
final class Stalls {
  private static final int NODES = 200;
  private static final int VIDEOS = 2_000_000;
  private static final int EVENTS = 3_000_000;
  private static final int TURNS = 3;
  private static final int BATCHES_A_TURN = 200;
  private static final long REST_MILLIS = 20;
  private static final int WARM_UP_BATCHES = 100;
  private static final int ADVICE_SECONDS = Integer.getInteger("adviceSeconds", 5);

  /** It fills, and so calls for a snapshot, about once a turn. */
  private static final String SMALL_JOURNAL = "--marquee.journal.max-size=4MB";

  private record Slowest(double queryMillis, double batchMillis) {}

  private Stalls() {}

  public static void main(String[] args) throws Exception {
    Slowest ours = measure(Jar.PATH);
    for (String jar : args) {
      Slowest theirs = measure(Path.of(jar));
      System.out.printf(
          "against %s: the slowest query takes %.3f of the time, and the slowest batch %.3f%n",
          jar,
          ours.queryMillis() / theirs.queryMillis(),
          ours.batchMillis() / theirs.batchMillis());
    }
  }

  private static Slowest measure(Path jar) throws Exception {
    try (RunningService service =
        RunningService.ofJar(jar, Load.javaOptions("-Xmx4g"), SMALL_JOURNAL)) {
      LargeFleet fleet = new LargeFleet(NODES, VIDEOS);
      fleet.fill(service, EVENTS);
      service.json("/top");
      timeBoth(service, batches(fleet, WARM_UP_BATCHES, 1000));

      double snapshots = service.metric("marquee_snapshots_total");
      List<DoubleList> millis =
          timeBoth(
              service, batches(fleet, TURNS * BATCHES_A_TURN, TURNS * LargeFleet.PERIOD_MILLIS));
      System.out.printf(
          "%s%n  /top: %s%n  batches: %s%n  %.0f snapshots, %d periods scored%n",
          jar,
          describe(millis.get(0)),
          describe(millis.get(1)),
          service.metric("marquee_snapshots_total") - snapshots,
          service.json("/scoreboard").get("periods").size());
      if (ADVICE_SECONDS > 0) {
        timeAdvice(service, fleet);
      }
      return new Slowest(Collections.max(millis.get(0)), Collections.max(millis.get(1)));
    }
  }

  private static List<String> batches(LargeFleet fleet, int count, double millis) {
    return Stream.generate(() -> fleet.nextBatch(Load.BATCH_EVENTS, millis / count))
        .limit(count)
        .toList();
  }

  /** The times of the queries, and of the batches. */
  private static List<DoubleList> timeBoth(RunningService service, List<String> batches) {
    CompletableFuture<DoubleList> posted =
        CompletableFuture.supplyAsync(
            () -> {
              DoubleList millis = new DoubleArrayList();
              batches.forEach(batch -> millis.add(time(() -> LargeFleet.post(service, batch))));
              return millis;
            });
    DoubleList millis = new DoubleArrayList();
    for (int i = 0; !posted.isDone(); i++) {
      String path = i % 2 == 0 ? "/top?c=200" : "/top?c=200&node=edge-" + i / 2 % NODES;
      millis.add(time(() -> Load.require(service.get(path).statusCode() == 200, path)));
    }
    return List.of(millis, posted.join());
  }

  private static double time(Runnable call) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(REST_MILLIS));
    long start = System.nanoTime();
    call.run();
    return (System.nanoTime() - start) / 1e6;
  }

  private static String describe(DoubleList millis) {
    double[] sorted = millis.doubleStream().sorted().toArray();
    return "%d calls, median %.0f ms, 99th percentile %.0f ms, slowest %.0f ms"
        .formatted(
            sorted.length,
            sorted[sorted.length / 2],
            sorted[sorted.length * 99 / 100],
            sorted[sorted.length - 1]);
  }

  /** Ten batches of 100 a second, in real time. Each question has a node and a video of its own. */
  private static void timeAdvice(RunningService service, LargeFleet fleet) throws Exception {
    Path advice =
        Load.writeGetScript(
            service.folder(),
            Stream.generate(
                    () -> "/advice?node=" + fleet.nextNode() + "&video=" + fleet.nextVideo())
                .limit(50_000));
    ScheduledExecutorService trickle = Executors.newSingleThreadScheduledExecutor();
    Future<?> sending =
        trickle.scheduleAtFixedRate(
            () -> LargeFleet.post(service, fleet.nextBatch(100, 100)),
            0,
            100,
            TimeUnit.MILLISECONDS);
    try {
      for (int round = 0; round < 4; round++) {
        double health = Load.wrk(8, ADVICE_SECONDS, service.url() + "/actuator/health");
        double advised = Load.wrk(8, ADVICE_SECONDS, "-s", advice.toString(), service.url());
        System.out.printf(
            "  %s/advice %,.0f a second, health %,.0f: %.2f%n",
            round == 0 ? "while warming up, " : "", advised, health, advised / health);
      }
      Load.require(!sending.isDone(), "the trickle has failed");
    } finally {
      trickle.shutdownNow();
    }
  }
}
