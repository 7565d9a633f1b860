package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Broker;
import io.marquee.testing.Eventually;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Real processes on a real broker, with tokens set. */
final class Replicas implements AutoCloseable {
  static final String TOKEN = "admin-secret";

  final Broker broker = new Broker();
  final List<RunningService> running = new CopyOnWriteArrayList<>();
  private final List<String> settings =
      new ArrayList<>(List.of(broker.setting(), "--marquee.auth.admin-token=" + TOKEN));

  Replicas(int count, String... more) throws IOException {
    settings.addAll(List.of(more));
    try {
      Stream.generate(
              () -> CompletableFuture.supplyAsync(this::add, task -> new Thread(task).start()))
          .limit(count)
          .toList()
          .forEach(CompletableFuture::join);
      awaitEveryReplicaAnswers();
    } catch (RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  RunningService get(int index) {
    return running.get(index % running.size());
  }

  RunningService add() {
    try {
      RunningService replica = new RunningService(settings.toArray(String[]::new));
      running.add(replica.using(TOKEN));
      return replica.awaitReady();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  RunningService busiest() {
    return Collections.max(
        running, Comparator.comparing(each -> each.metric("marquee_cluster_held_partitions")));
  }

  void kill(RunningService replica) throws IOException {
    running.remove(replica);
    replica.close();
  }

  /** Until all of them agree on who is in the cluster, and give full answers. */
  void awaitEveryReplicaAnswers() {
    for (RunningService replica : running) {
      Eventually.until(() -> replica.metric("marquee_cluster_replicas") == running.size());
      fullAnswer(replica, "/nodes");
    }
  }

  static JsonNode fullAnswer(RunningService replica, String path) {
    AtomicReference<JsonNode> answer = new AtomicReference<>();
    Eventually.passes(
        () -> {
          answer.set(replica.json(path));
          assertThat(answer.get().has("partial")).isFalse();
        });
    return answer.get();
  }

  @Override
  public void close() throws IOException {
    for (RunningService replica : running) {
      replica.close();
    }
    broker.close();
  }
}
