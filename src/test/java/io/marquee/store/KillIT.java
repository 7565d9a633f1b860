package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.RunningService;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Kills the real jar under load. Each batch opens and closes with a video named after it. */
class KillIT {
  private static final int SENDERS = 3;
  private static final int BATCH_EVENTS = 1000;
  private static final int MOST_BATCHES = 50_000;

  @TempDir Path data;

  private final Random random = new Random(8);
  private final AtomicInteger batches = new AtomicInteger();
  private final Set<Integer> acknowledged = ConcurrentHashMap.newKeySet();
  private int killsDuringSnapshots;

  @Test
  void aFewKillsLoseAndDoubleNothing() throws Exception {
    killRepeatedly(2);
  }

  @Test
  @Tag("experiment")
  void twentyKillsLoseAndDoubleNothing() throws Exception {
    killRepeatedly(20);
    assertThat(killsDuringSnapshots).isGreaterThanOrEqualTo(5);
  }

  private void killRepeatedly(int kills) throws Exception {
    for (int kill = 0; kill < kills; kill++) {
      List<CompletableFuture<Void>> senders;
      try (RunningService service = start()) {
        checkThenRetry(service);
        senders =
            Stream.generate(
                    () ->
                        CompletableFuture.runAsync(
                            () -> load(service), work -> new Thread(work).start()))
                .limit(SENDERS)
                .toList();
        Thread.sleep(300 + random.nextInt(1500));
        if (kill % 2 == 1) {
          awaitSnapshot();
        }
      }
      senders.forEach(CompletableFuture::join);
      killsDuringSnapshots += Files.deleteIfExists(data.resolve("snapshot.tmp")) ? 1 : 0;
    }
    List<JsonNode> before;
    try (RunningService service = start()) {
      checkThenRetry(service);
      service.post("/catalogue", "id,size,title\nv1,1000,Kept\n");
      before = answers(service);
    }
    try (RunningService service = start()) {
      checkThenRetry(service);
      assertThat(answers(service)).isEqualTo(before);
    }
    System.out.printf(
        "%d kills, %d during a snapshot, %d batches%n", kills, killsDuringSnapshots, batches.get());
  }

  private RunningService start() throws Exception {
    return new RunningService("--marquee.data-dir=" + data, "--marquee.snapshot.max-replay=1ms");
  }

  private void awaitSnapshot() throws InterruptedException {
    for (int waited = 0; waited < 10_000 && !Files.exists(data.resolve("snapshot.tmp")); waited++) {
      Thread.sleep(1);
    }
    Thread.sleep(random.nextInt(10));
  }

  private void load(RunningService service) {
    try {
      while (batches.get() < MOST_BATCHES) {
        send(service, batches.getAndIncrement());
      }
    } catch (UncheckedIOException killed) {
      // The batch in hand stays unacknowledged, and is retried after the restart.
    }
  }

  private void send(RunningService service, int batch) {
    Random videos = new Random(batch);
    long second = 1_700_000_000L + batch * 10L;
    String marker = second + ",batch-" + batch + ",ledger\n";
    StringBuilder body = new StringBuilder("time,video,node\n").append(marker);
    for (int i = 2; i < BATCH_EVENTS; i++) {
      body.append(second).append(",v").append((int) Math.pow(50_000, videos.nextDouble()));
      body.append(",n").append(i % 3).append('\n');
    }
    var request =
        service
            .request("/events")
            .header("Idempotency-Key", "batch-" + batch)
            .POST(HttpRequest.BodyPublishers.ofString(body.append(marker).toString()));
    assertThat(service.send(request).statusCode()).isEqualTo(200);
    acknowledged.add(batch);
  }

  private void checkThenRetry(RunningService service) {
    Map<Integer, Long> markers = new HashMap<>();
    for (JsonNode item : service.json("/top?node=ledger&estimator=lfu&c=100000").get("items")) {
      markers.put(
          Integer.valueOf(item.get("video").asString().substring(6)), item.get("score").asLong());
    }
    assertThat(markers.keySet().containsAll(acknowledged)).as("nothing lost").isTrue();
    assertThat(markers.values()).as("nothing doubled or halved").allMatch(count -> count == 2);
    assertThat(requests(service)).isEqualTo((long) markers.size() * BATCH_EVENTS);

    // The latest batches are sent again too: their keys have to outlive the process.
    IntStream.range(0, batches.get())
        .filter(batch -> !acknowledged.contains(batch) || batch >= batches.get() - 10 || batch == 0)
        .forEach(batch -> send(service, batch));
    assertThat(requests(service)).isEqualTo((long) batches.get() * BATCH_EVENTS);
  }

  private static long requests(RunningService service) {
    return service.json("/nodes").findValues("requests").stream().mapToLong(JsonNode::asLong).sum();
  }

  private static List<JsonNode> answers(RunningService service) {
    return Stream.of(
            "/top",
            "/top?node=n1&horizon=1d",
            "/top?estimator=ewma",
            "/scoreboard?node=n2",
            "/catalogue")
        .map(service::json)
        .toList();
  }
}
