package io.marquee.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.spy;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.ingest.Listing;
import io.marquee.ingest.TooLargeException;
import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import io.marquee.testing.Eventually;
import io.marquee.testing.RunningService;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/** What Kafka, its operator and time can do to a cluster. Each test has its own, on one broker. */
class KafkaFaultsIT extends OnOneBroker {
  @Test
  void aLogThatWasMadeAnewIsRefused() throws Exception {
    LocalReplica first = start("anew");
    first.post("old", 10);
    assertThat(first.videos()).isEqualTo(10);
    stopReplicas();
    delete("anew-log");
    assertThatThrownBy(() -> prepare("anew")).hasMessageContaining("anew-log is gone");

    admin.createTopics(List.of(new NewTopic("anew-log", 2, (short) 1))).all().get();
    LocalReplica second = start("anew");
    Eventually.until(second.gaveUp::get);
  }

  @Test
  void withoutItsChangelogTheStateIsBuiltAgainFromTheLog() throws Exception {
    LocalReplica first = start("rebuilt");
    first.post("v", 10);
    assertThat(first.videos()).isEqualTo(10);
    stopReplicas();
    delete("rebuilt-state-changelog");

    assertThat(start("rebuilt").videos()).isEqualTo(10);
  }

  @Test
  void recordsThatTheBrokerDroppedUnreadAreCounted() throws Exception {
    LocalReplica first = start("gap");
    first.post("kept", 10);
    assertThat(first.videos()).isEqualTo(10);
    assertThat(first.cluster.logGaps()).isZero();
    stopReplicas();
    try (var producer = newProducer()) {
      producer.send(new ProducerRecord<>("gap-log", 0, null, "unread")).get();
    }
    admin
        .deleteRecords(Map.of(new TopicPartition("gap-log", 0), RecordsToDelete.beforeOffset(-1)))
        .all()
        .get();

    LocalReplica second = start("gap");
    assertThat(second.videos()).isEqualTo(10);
    assertThat(second.cluster.logGaps()).isEqualTo(1);
  }

  @Test
  void theFirstReplicaBackForgetsNothingToHoldTheOthersPartitions() throws Exception {
    int videos = 20_000;
    Partitions measured = new Partitions(1);
    measured.deliver(measured.partitioner.split(LocalReplica.batch("v", videos), null));
    long all = measured.all.get(0).state().memoryBytes();
    blueprint = Partitions.limitedTo(all * 4 / 5, 1 << 20);
    LocalReplica one = start("staggered");
    LocalReplica other = start("staggered");
    Eventually.until(() -> one.cluster.held().size() == 1 && other.cluster.held().size() == 1);
    one.post("v", videos);
    assertThat(one.videos()).isEqualTo(videos);
    stopReplicas();

    LocalReplica first = start("staggered");
    first.post("w", 10);
    assertThat(first.videos()).isEqualTo(videos + 10);
  }

  @Test
  void aNewReplicaCopiesALongChangelogBeforeItTakesThePartition() throws Exception {
    LocalReplica first = start("warming");
    writeALongLog("warming");
    assertThat(first.videos()).isEqualTo(10);

    LocalReplica added = start("warming");
    Eventually.until(() -> added.cluster.status().standbys() + added.cluster.status().held() > 0);
    assertThat(added.cluster.status().held()).isZero();
  }

  @Test
  void aReplicaWithNoRoomIsRelievedAsSoonAsAnotherHasCopiedAPartition() throws Exception {
    LocalReplica before = start("crowded");
    writeALongLog("crowded");
    assertThat(before.videos()).isEqualTo(10);
    long one = before.cluster.held().get(0).state().memoryBytes();
    stopReplicas();
    blueprint = Partitions.limitedTo(one * 3 / 2, 1 << 20);
    heapBytes = 0;
    properties.put("probing.rebalance.interval.ms", "3600000");
    LocalReplica crowded = start("crowded");
    assertThat(crowded.cluster.held()).hasSize(1);

    assertThat(start("crowded").videos()).isEqualTo(10);
  }

  @Test
  void theCatalogueKeepsItsBoundWhenListingsMergeAndWhenReplicasRace() throws Exception {
    blueprint = Partitions.limitedTo(1 << 30, 10_000);
    LocalReplica one = start("catalogue");
    LocalReplica other = start("catalogue");
    String text = "x".repeat(6000);
    one.cluster.changes().list(List.of(new Listing("a", 1, text, null)), true);
    assertThatThrownBy(
            () -> one.cluster.changes().list(List.of(new Listing("a", 1, null, text)), false))
        .isInstanceOf(TooLargeException.class);

    for (int round = 0; round < 3; round++) {
      // A writer that lost the last race with a 503 refuses changes for a moment.
      Eventually.passes(
          () ->
              assertThatNoException()
                  .isThrownBy(() -> one.cluster.changes().list(List.of(), true)));
      Stream.of(one, other)
          .map(
              each ->
                  CompletableFuture.runAsync(
                      () -> list(each, text), task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
      assertThat(one.cluster.listings().counts().listed()).isEqualTo(1);
    }
  }

  @Test
  void aRestoreMayTakeLongerThanKafkaWaitsForAPoll() throws Exception {
    properties.put("max.poll.interval.ms", "2000");
    blueprint = spy(blueprint);
    doAnswer(
            call -> {
              Thread.sleep(3000);
              return call.callRealMethod();
            })
        .when(blueprint)
        .newIntake(any());
    LocalReplica replica = start("slow", 1);

    replica.post("v", 10);
    assertThat(replica.videos()).isEqualTo(10);
  }

  @Test
  void theChangelogDoesWithoutWhatAPolicyForbidsOrTheStartFailsWithTheReason() throws Exception {
    assertThatThrownBy(() -> prepare("no-compaction"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("this plan has no compacted topics");

    prepare("no-segments");
    assertThat(setting("no-segments-state-changelog", "cleanup.policy")).isEqualTo("compact");

    properties.put("topic.segment.ms", "86400000");
    prepare("own-segments");
    assertThat(setting("own-segments-state-changelog", "segment.ms")).isEqualTo("86400000");
    assertThat(setting("own-segments-state-changelog", "segment.bytes")).isEqualTo("67108864");
  }

  @Test
  void aWriterThatKafkaHasForgottenTakesItsNextBatch() throws Exception {
    LocalReplica replica = start("idle");
    replica.post("before", 10);
    Eventually.until(
        () ->
            admin.listTransactions().all().get().stream()
                .noneMatch(each -> each.transactionalId().startsWith("idle-")));

    replica.post("after", 10);
    assertThat(replica.videos()).isEqualTo(20);
  }

  @Test
  void anErrorInTheReaderOfEventsStopsTheReplica() throws Exception {
    LocalReplica replica = start("error");
    replica.onRecord =
        () -> {
          throw new OutOfMemoryError("as the test wanted");
        };
    try (var producer = newProducer()) {
      producer.send(new ProducerRecord<>("error-events", "{\"video\":\"a\"}")).get();
    }
    Eventually.until(replica.gaveUp::get);
  }

  @Test
  void aReplicaHandsOverItsPartitionsBeforeItWaitsForAnOpenStream() throws Exception {
    String secret = "--marquee.kafka.secret=secret";
    try (RunningService leaving =
            new RunningService(
                    broker.setting(),
                    secret,
                    "--marquee.kafka.name=leaving",
                    "--marquee.kafka.partitions=2",
                    "--spring.lifecycle.timeout-per-shutdown-phase=10m")
                .awaitReady();
        Socket stream =
            new Socket(InetAddress.getLoopbackAddress(), URI.create(leaving.url()).getPort())) {
      String event = "{\"video\":\"a\"}\n";
      String head =
          "POST /events/stream HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n";
      stream
          .getOutputStream()
          .write((head + "%x\r\n%s\r\n".formatted(event.length(), event)).getBytes(UTF_8));
      Eventually.until(() -> leaving.get("/top").body().contains("\"a\""));
      assertThat(membersOf("leaving")).isPositive();

      ProcessHandle process = ProcessHandle.of(leaving.pid()).orElseThrow();
      process.destroy();
      // Well before the idle stream would be closed.
      Awaitility.await().atMost(Duration.ofSeconds(30)).until(() -> membersOf("leaving") == 0);
      assertThat(process.isAlive()).isTrue();
    }
  }

  /** Ten videos, in more records than a replica may lack and still be given a partition. */
  private void writeALongLog(String name) {
    List<LogMessage.Addressed> records = new ArrayList<>();
    new ChangePartitioner(2, blueprint)
        .split(LocalReplica.batch("v", 10), null)
        .forEach(records::add);
    try (var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.address()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      for (int i = 0; i < 600; i++) {
        records.forEach(
            each ->
                producer.send(
                    new ProducerRecord<>(name + "-log", each.partition(), null, each.bytes())));
      }
    }
  }

  private static void list(LocalReplica replica, String title) {
    try {
      replica
          .cluster
          .changes()
          .list(List.of(new Listing(replica.toString(), 1, title, null)), false);
    } catch (TooLargeException | UnavailableException refused) {
      // The catalogue shows who won.
    }
  }

  private static void delete(String topic) throws Exception {
    admin.deleteTopics(List.of(topic)).all().get();
    Eventually.until(() -> !admin.listTopics().names().get().contains(topic));
  }

  private static int membersOf(String group) throws Exception {
    return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().size();
  }
}
