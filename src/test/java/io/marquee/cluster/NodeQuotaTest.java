package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.input.UnavailableException;
import io.marquee.store.KnownNodes;
import io.marquee.store.NodeSummary;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Replicas that hold no partition, and have room for four nodes. */
class NodeQuotaTest {
  private final Partitions cluster = new Partitions(2);
  private final AtomicLong now = new AtomicLong();
  private boolean away;

  @Test
  void eachReplicaCanFillTheFreePlacesOnceAndEveryEventCounts() {
    post(newReplica(), "a", "b", "c");
    List<NodeQuota> replicas = Stream.generate(this::newReplica).limit(3).toList();
    replicas.forEach(NodeQuota::learn);

    for (int i = 0; i < replicas.size(); i++) {
      NodeQuota replica = replicas.get(i);
      post(replica, "new-" + i);
      assertThatThrownBy(() -> post(replica, "more")).hasMessageContaining("last places");
    }
    assertThat(nodes()).extracting(NodeSummary::requests).containsExactly(1L, 1L, 1L, 1L, 1L, 1L);
  }

  @Test
  void aReplicaAsksAgainBeforeItTakesANewNode() {
    NodeQuota late = newReplica();
    late.learn();
    post(newReplica(), "a", "b", "c", "d");

    now.addAndGet(Duration.ofSeconds(1).toNanos());
    assertThatThrownBy(() -> post(late, "e")).hasMessageContaining("last places");
    post(late, "a");
  }

  @Test
  void onlyAReplicaThatHasNeverLearnedTheNodesNeedsTheOthers() {
    NodeQuota running = newReplica();
    running.learn();
    away = true;
    now.addAndGet(Duration.ofSeconds(1).toNanos());

    post(running, "a");
    assertThatThrownBy(() -> post(newReplica(), "b")).hasMessageContaining("has yet to learn");
  }

  private NodeQuota newReplica() {
    return new NodeQuota(new KnownNodes(4), () -> false, this::nodes, now::get);
  }

  private List<NodeSummary> nodes() {
    if (away) {
      throw new UnavailableException("a partition is away");
    }
    return cluster.rankings.nodes();
  }

  private void post(NodeQuota replica, String... nodes) {
    EventBatch batch =
        EventBatch.of(Stream.of(nodes).map(node -> new Event(1_000_000, "v", node, 1)).toList());
    replica.reserve(batch.nodes());
    cluster.deliver(cluster.partitioner.split(batch, null));
  }
}
