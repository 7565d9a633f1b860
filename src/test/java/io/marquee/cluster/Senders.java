package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Eventually;
import io.marquee.testing.RunningService;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Edges that post keyed batches to any replica, and retry until one says 200; and a reader that
 * checks that no answer is short of the acknowledgements unless it says so.
 */
final class Senders {
  private static final int VIDEOS = 50;
  private static final int MOST_BATCHES = 5000;

  private final Replicas replicas;
  private final String node;
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> tasks = new ArrayList<>();
  private volatile boolean stopping;

  Senders(Replicas replicas, String node) {
    this.replicas = replicas;
    this.node = node;
    tasks.add(threads.submit(() -> send(1)));
    tasks.add(threads.submit(() -> send(2)));
    tasks.add(threads.submit(this::read));
    awaitMore();
  }

  /** Each video once, so every batch spans the partitions. */
  static String batch() {
    return IntStream.range(0, VIDEOS)
        .mapToObj("{\"video\":\"load-%d\"}\n"::formatted)
        .collect(Collectors.joining());
  }

  void awaitMore() {
    int before = acknowledged.get();
    Eventually.until(() -> acknowledged.get() > before + 10);
  }

  /** Stops, and checks that every replica counts each acknowledged batch exactly once. */
  void finish() throws Exception {
    stopping = true;
    try {
      for (Future<?> task : tasks) {
        task.get(2, TimeUnit.MINUTES);
      }
    } finally {
      threads.shutdownNow();
    }
    for (RunningService replica : replicas.running) {
      assertThat(Replicas.fullAnswer(replica, topPath()).get("items"))
          .hasSize(VIDEOS)
          .allSatisfy(item -> assertThat(item.get("score").asInt()).isEqualTo(acknowledged.get()));
    }
  }

  private Void send(int sender) throws InterruptedException {
    Random random = new Random(sender);
    for (int number = 0; number < MOST_BATCHES && !stopping; number++) {
      while (!post(replicas.get(random.nextInt(100)), sender + "-" + number)) {
        Thread.sleep(100);
      }
      acknowledged.incrementAndGet();
      if (random.nextInt(4) == 0) {
        post(replicas.get(random.nextInt(100)), sender + "-" + number);
      }
      Thread.sleep(30);
    }
    return null;
  }

  private boolean post(RunningService replica, String key) {
    try {
      HttpResponse<String> response =
          replica.send(
              replica
                  .request("/events?node=" + node)
                  .header("Idempotency-Key", key)
                  .POST(HttpRequest.BodyPublishers.ofString(batch())));
      assertThat(response.statusCode()).as(response.body()).isIn(200, 503);
      return response.statusCode() == 200;
    } catch (UncheckedIOException killed) {
      return false;
    }
  }

  private Void read() throws InterruptedException {
    for (int turn = 0; !stopping; turn++) {
      Thread.sleep(200);
      int before = acknowledged.get();
      try {
        HttpResponse<String> response = replicas.get(turn).get(topPath());
        if (before > 0) {
          assertThat(response.statusCode()).as(response.body()).isIn(200, 503);
          JsonNode top = JsonMapper.shared().readTree(response.body());
          if (response.statusCode() == 200 && !top.has("partial")) {
            assertThat(top.get("items"))
                .hasSize(VIDEOS)
                .allSatisfy(
                    item -> assertThat(item.get("score").asInt()).isGreaterThanOrEqualTo(before));
          }
        }
      } catch (UncheckedIOException killed) {
        // The next turn asks another.
      }
    }
    return null;
  }

  private String topPath() {
    return "/top?estimator=lfu&node=" + node;
  }
}
