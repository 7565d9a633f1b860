package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.cluster.Endpoint.Reply;
import io.marquee.testing.Eventually;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * Edges that post keyed batches to any replica, and retry until one says 200; and a reader that
 * checks every answer against the model. No count is above the batches begun, and none is short of
 * those acknowledged unless the answer says so.
 */
final class Senders {
  private static final int VIDEOS = 50;
  private static final int MOST_BATCHES = 5000;
  private static final int MOST_TRIES = 3000;

  private final Supplier<List<Endpoint>> replicas;
  private final String node;
  private final long pauseMillis;
  private final AtomicInteger begun = new AtomicInteger();
  private final AtomicInteger acknowledged = new AtomicInteger();
  private final Map<String, Integer> outcomes = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> tasks = new ArrayList<>();
  private volatile boolean stopping;

  Senders(Replicas replicas, String node) {
    this(() -> replicas.running.stream().map(each -> new Endpoint(each.url())).toList(), node, 30);
  }

  Senders(Supplier<List<Endpoint>> replicas, String node, long pauseMillis) {
    this.replicas = replicas;
    this.node = node;
    this.pauseMillis = pauseMillis;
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

  /** How posts and reads have ended since this was last asked. */
  Map<String, Integer> takeOutcomes() {
    Map<String, Integer> taken = new TreeMap<>();
    outcomes.keySet().forEach(outcome -> taken.put(outcome, outcomes.remove(outcome)));
    return taken;
  }

  /** Stops, checks that every replica counts each acknowledged batch once, and returns how many. */
  int finish() throws Exception {
    stopping = true;
    try {
      for (Future<?> task : tasks) {
        task.get(2, TimeUnit.MINUTES);
      }
    } finally {
      threads.shutdownNow();
    }
    int batches = acknowledged.get();
    for (Endpoint replica : replicas.get()) {
      assertThat(replica.fullAnswer(topPath()).get("items"))
          .hasSize(VIDEOS)
          .allSatisfy(item -> assertThat(item.get("score").asInt()).isEqualTo(batches));
      assertThat(replica.fullAnswer("/nodes").get("nodes"))
          .filteredOn(each -> each.get("node").asString().equals(node + "-marks"))
          .extracting(each -> List.of(each.get("videos").asInt(), each.get("requests").asInt()))
          .containsExactly(List.of(batches, batches));
    }
    return batches;
  }

  private Void send(int sender) throws InterruptedException {
    Random random = new Random(sender);
    for (int number = 0; number < MOST_BATCHES && !stopping; number++) {
      begun.incrementAndGet();
      for (int tries = 1; !post(any(random), sender + "-" + number); tries++) {
        assertThat(tries).isLessThan(MOST_TRIES);
        Thread.sleep(100);
      }
      acknowledged.incrementAndGet();
      if (random.nextInt(4) == 0) {
        post(
            any(random),
            sender + "-" + (random.nextBoolean() ? number : random.nextInt(number + 1)));
      }
      Thread.sleep(pauseMillis);
    }
    return null;
  }

  /** A batch also marks a video of its own, so that a lost one and a doubled one cannot cancel. */
  private boolean post(Endpoint replica, String key) {
    String mark = "{\"video\":\"mark-%s\",\"node\":\"%s-marks\"}\n".formatted(key, node);
    Reply reply = replica.post("/events?node=" + node, key, batch() + mark);
    assertThat(reply.status()).as(reply.body()).isIn(200, 503, Reply.NONE);
    outcomes.merge("post " + reply.status(), 1, Integer::sum);
    return reply.status() == 200;
  }

  private Void read() throws InterruptedException {
    Random random = new Random(0);
    while (!stopping) {
      Thread.sleep(200);
      int before = acknowledged.get();
      if (before > 0) {
        check(any(random).get(topPath()), before);
      }
    }
    return null;
  }

  private void check(Reply reply, int acknowledgedBefore) {
    assertThat(reply.status()).as(reply.body()).isIn(200, 503, Reply.NONE);
    boolean partial = reply.status() == 200 && !reply.isFull();
    outcomes.merge("read " + (partial ? "partial" : reply.status()), 1, Integer::sum);
    if (reply.status() == 200) {
      JsonNode items = reply.json().get("items");
      assertThat(partial || items.size() == VIDEOS).as(reply.body()).isTrue();
      assertThat(items)
          .allSatisfy(
              item ->
                  assertThat(item.get("score").asInt())
                      .isBetween(partial ? 0 : acknowledgedBefore, begun.get()));
    }
  }

  private Endpoint any(Random random) {
    List<Endpoint> all = replicas.get();
    return all.get(random.nextInt(all.size()));
  }

  private String topPath() {
    return "/top?estimator=lfu&node=" + node;
  }
}
