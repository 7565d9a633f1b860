package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import io.marquee.store.Blueprint;
import io.marquee.store.NodeSummary;
import io.marquee.store.Rankings;
import io.marquee.testing.Eventually;
import io.marquee.testing.RunningService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.Test;

/** The limit on nodes, and the bounds on what the events topic holds. */
class ClusterLimitsIT extends OnOneBroker {
  private static final Blueprint TEN_NODES = Partitions.limitedTo(1 << 30, 1 << 20);
  private static final int MEBIBYTE = 1 << 20;

  @Test
  void twoBodiesReadSideBySideCannotBothTakeTheLastPlacesForNodes() throws Exception {
    blueprint = TEN_NODES;
    LocalReplica replica = start("bodies", 1);
    List<EventBatch> bodies = List.of(atNodes("a", 10), atNodes("b", 10));
    bodies.forEach(body -> body.nodes().forEach(replica.cluster.changes().newNodeCheck()));

    replica.cluster.changes().accept(bodies.get(0), null);
    assertThatThrownBy(() -> replica.cluster.changes().accept(bodies.get(1), null))
        .isInstanceOf(UnavailableException.class);
    assertThat(replica.videos()).isEqualTo(10);
  }

  @Test
  void theRecordsOfOneTransactionShareTheRoomForNodes() throws Exception {
    blueprint = TEN_NODES;
    LocalReplica replica = prepare("records", 1);
    produce("records", IntStream.range(0, 30).mapToObj(i -> event("v", "n" + i, 0)).toList());
    produce("records", List.of(event("last", "n0", 0)));
    replica.join();

    Eventually.until(() -> replica.videos() > 10);
    assertThat(replica.cluster.ask(Rankings::nodes).value()).hasSize(10);
    assertThat(replica.cluster.status().badRecords()).isEqualTo(20);
  }

  @Test
  void aReplicaWithNoPartitionKnowsTheNodes() throws Exception {
    blueprint = TEN_NODES;
    properties.put("acceptable.recovery.lag", "0");
    LocalReplica first = start("spare", 1);
    first.cluster.changes().accept(atNodes("a", 10), null);
    assertThat(first.videos()).isEqualTo(10);
    Eventually.until(() -> endOf("spare-state-changelog") > 0);
    LocalReplica spare = start("spare", 1);
    assertThat(spare.videos()).isEqualTo(10);
    assertThat(spare.cluster.held()).isEmpty();

    spare.cluster.changes().newNodeCheck().accept("a0");
    assertThatThrownBy(() -> spare.cluster.changes().newNodeCheck().accept("b0"))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aNewEventsTopicRefusesARecordThatExpandsTooFar() throws Exception {
    prepare("refusing", 1);

    produce("refusing", List.of(event("v", "edge", 15 * MEBIBYTE)));
    assertThatThrownBy(() -> produce("refusing", List.of(event("v", "edge", 17 * MEBIBYTE))))
        .hasCauseInstanceOf(InvalidRecordException.class);
  }

  @Test
  void anUncompressedTopicLimitsARecordByItsExpandedSize() throws Exception {
    properties.put("topic.compression.type", "uncompressed");
    prepare("expanded", 1);

    assertThatThrownBy(() -> produce("expanded", List.of(event("v", "edge", 2 * MEBIBYTE))))
        .hasCauseInstanceOf(RecordTooLargeException.class);
  }

  @Test
  void aRecordThatExpandsTooFarOrBreaksItsReaderIsCountedAndSkipped() throws Exception {
    admin.createTopics(List.of(new NewTopic("poison-events", 1, (short) 1))).all().get();
    LocalReplica replica = start("poison", 1);
    AtomicBoolean first = new AtomicBoolean(true);
    replica.onRecord =
        () -> {
          if (first.getAndSet(false)) {
            throw new IllegalStateException("as the test wanted");
          }
        };
    produce(
        "poison",
        List.of(
            event("v", "breaks", 0), event("v", "large", 17 * MEBIBYTE), event("v", "good", 0)));

    Eventually.until(() -> replica.cluster.status().badRecords() == 2 && replica.videos() > 0);
    assertThat(replica.cluster.ask(Rankings::nodes).value())
        .extracting(NodeSummary::node)
        .containsExactly("good");
  }

  @Test
  void aBacklogThatExpandsToMoreThanTheHeapIsRead() throws Exception {
    prepare("backlog", 1);
    produce("backlog", Collections.nCopies(400, event("v", "edge", MEBIBYTE)));
    produce("backlog", List.of(event("last", "edge", 0)));

    try (RunningService service =
        new RunningService(List.of("-Xmx192m"), broker.setting(), "--marquee.kafka.name=backlog")
            .awaitReady()) {
      Eventually.until(() -> service.get("/top").body().contains("\"last\""));
    }
  }

  @Test
  void eachRecordCountsOnceWhenReplicasJoinInABacklog() throws Exception {
    int records = 4000;
    LocalReplica first = prepare("joining", 2);
    LocalReplica second = prepare("joining", 2);
    // The backlog lasts until the second has a part of it.
    first.onRecord = () -> LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    second.onRecord = () -> first.onRecord = () -> {};
    produce("joining", Collections.nCopies(records, event("v", "edge", 0)));
    first.join();
    second.join();

    Eventually.until(() -> isAllRead("joining-events"));
    first.videos();
    assertThat(first.cluster.ask(Rankings::nodes).inFull())
        .extracting(NodeSummary::requests)
        .containsExactly((long) records);
  }

  private static EventBatch atNodes(String prefix, int nodes) {
    return EventBatch.of(
        IntStream.range(0, nodes).mapToObj(i -> new Event(1_000_000, "v", prefix + i, 1)).toList());
  }

  private static String event(String video, String node, int padding) {
    return "{\"video\":\"%s\",\"node\":\"%s\"}\n".formatted(video, node)
        + (" ".repeat(1023) + "\n").repeat(padding / 1024);
  }

  /** Spreads the records over the topic's partitions in turn. */
  private static void produce(String name, List<String> values) throws Exception {
    String topic = name + "-events";
    List<Future<?>> sent = new ArrayList<>();
    try (var producer = newProducer()) {
      int partitions = producer.partitionsFor(topic).size();
      for (String value : values) {
        sent.add(producer.send(new ProducerRecord<>(topic, sent.size() % partitions, null, value)));
      }
    }
    for (Future<?> each : sent) {
      each.get();
    }
  }

  private static boolean isAllRead(String topic) throws Exception {
    var read = admin.listConsumerGroupOffsets(topic).partitionsToOffsetAndMetadata().get();
    return read.size() == 2
        && read.values().stream().allMatch(each -> each.offset() == endOf(topic));
  }

  private static long endOf(String topic) {
    TopicPartition first = new TopicPartition(topic, 0);
    return admin
        .listOffsets(Map.of(first, OffsetSpec.latest()))
        .partitionResult(first)
        .toCompletionStage()
        .toCompletableFuture()
        .join()
        .offset();
  }
}
