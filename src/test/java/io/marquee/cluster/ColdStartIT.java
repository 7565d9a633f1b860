package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Tag;

/** A healthy cluster refuses nothing, even while it is cold and the machine is saturated. */
@Tag("experiment")
class ColdStartIT {
  private static final int CONNECTIONS = 32;
  private static final int POSTS = 22_000;
  private static final Duration LONGEST = Duration.ofMinutes(2);

  @RepeatedTest(3)
  void noPostIsRefused(RepetitionInfo round) throws Exception {
    try (Replicas replicas = new Replicas(2)) {
      Map<Integer, Integer> statuses = new ConcurrentHashMap<>();
      AtomicInteger next = new AtomicInteger();
      long start = System.nanoTime();
      Runnable connection =
          () -> {
            for (int post;
                (post = next.getAndIncrement()) < POSTS
                    && System.nanoTime() - start < LONGEST.toNanos(); ) {
              String event = "{\"video\":\"v%d\"}".formatted(post % 1000);
              statuses.merge(replicas.get(0).post("/events", event).statusCode(), 1, Integer::sum);
            }
          };
      Stream.generate(
              () -> CompletableFuture.runAsync(connection, task -> new Thread(task).start()))
          .limit(CONNECTIONS)
          .toList()
          .forEach(CompletableFuture::join);

      Path logs =
          Files.createDirectories(
              Path.of("target", "cold-start", "round-" + round.getCurrentRepetition()));
      String log = replicas.get(0).log();
      Files.writeString(logs.resolve("replica.log"), log);
      Files.writeString(
          logs.resolve("broker.log"),
          Files.readString(replicas.broker.folder().resolve("broker.log")));
      System.out.printf(
          "posts by status: %s; lines on transactions: %d%n",
          statuses, log.lines().filter(line -> line.contains("LogWriter")).count());
      assertThat(statuses).as("see %s", logs).containsOnlyKeys(200);
      assertThat(Replicas.fullAnswer(replicas.get(1), "/nodes").at("/nodes/0/requests").asInt())
          .isEqualTo(statuses.get(200));
    }
  }
}
