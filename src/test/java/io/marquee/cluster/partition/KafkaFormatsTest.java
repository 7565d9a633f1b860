package io.marquee.cluster.partition;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.cluster.MergingTest;
import io.marquee.cluster.Partitions;
import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.job.Outcome;
import io.marquee.store.Change;
import io.marquee.store.Changes;
import io.marquee.store.DemandQuestion;
import io.marquee.store.Listings;
import io.marquee.store.Query;
import io.marquee.store.RecentKeys;
import io.marquee.testing.Logs;
import io.marquee.testing.StoredRequests;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each release has left in Kafka must open for ever. A new format gets a new fixture, from
 * {@link #main}; the old ones are never written again.
 */
class KafkaFormatsTest {
  private static final int KEYED_BATCHES = 6;
  private static final Outcome.Rendered PLAN = new Outcome.Rendered("{}", "<p>é</p>", "é");
  private static final Listing LISTING = new Listing("vidéo 1", 1234, "A title", "/1.mp4");

  /**
   * Writes a changelog with a snapshot, entries after it and a plan; then a record of each kind.
   * With a second argument its entries are {@link StoredRequests}.
   */
  public static void main(String[] args) throws IOException {
    MapStore store = new MapStore();
    PartitionJournal journal = new PartitionJournal(store, Partitions.empty(1), Duration.ofDays(1));
    List<LogMessage.Addressed> log = args.length > 1 ? logWithDetails() : log();
    for (int offset = 0; offset < log.size(); offset++) {
      journal.accept(offset, Partitions.changeIn(log.get(offset)), log.get(offset).bytes());
      if (offset == (args.length > 1 ? 0 : 4)) {
        journal.snapshot();
      }
    }
    store.put("record/beat", new LogMessage.Barrier(1, 2).to(0).bytes());
    store.put("record/share", log.get(0).bytes());
    store.put("record/plan", PartitionPlans.piecesOf("q", 9, PLAN).get(0).to(0).bytes());
    PartitionPlans.piecesOf("p", 7, PLAN).forEach(new PartitionPlans(store)::accept);
    try (DataOutputStream out =
        new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(Path.of(args[0]))))) {
      out.writeInt(store.writes.size());
      for (MapStore.Write write : store.writes) {
        out.writeUTF(write.key());
        out.writeInt(write.value().length);
        out.write(write.value());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"version-1, true", "version-1, false", "with-digests, true", "with-digests, false"})
  void version1Opens(String fixture, boolean fromTheSnapshot) throws IOException {
    MapStore store = read(fixture);
    Partition opened = open(store, fromTheSnapshot);
    Partitions expected = new Partitions(1);
    expected.deliver(log());

    assertThat(new DemandQuestion.Nodes().answer(opened)).isEqualTo(expected.rankings.nodes());
    for (String estimator : List.of("mipd", "lrfu", "lfu", "basic")) {
      Query query = new Query("n1", estimator, 50);
      assertThat(opened.state().top(query).items())
          .isNotEmpty()
          .isEqualTo(expected.rankings.top(query).items());
    }
    assertThat(opened.state().scoreboard(null, 10).periods()).hasSize(2);
    assertThat(opened.intake().catalogue().after("", 9))
        .extracting(Listings.Entry::listing)
        .containsExactly(LISTING);
    assertThat(opened.isRetry(Partitions.changeIn(log().get(1)))).isTrue();
    assertThat(LogMessage.read(store.get("record/beat"))).isEqualTo(new LogMessage.Barrier(1, 2));
    PartitionPlans plans = new PartitionPlans(store);
    plans.accept((LogMessage.PlanPiece) LogMessage.read(store.get("record/plan")));
    assertThat(plans.find("p")).containsExactly(new PartitionPlans.Plan("p", 7, PLAN));
    assertThat(plans.find("q")).containsExactly(new PartitionPlans.Plan("q", 9, PLAN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"entry/", "snapshot/"})
  void requestsWithTheirDetailsOpen(String withoutTheFirst) throws IOException {
    MapStore store = read("with-details");
    store.put(store.keys(withoutTheFirst).get(0), null);
    Partition opened = Partitions.empty(1);
    new PartitionJournal(store, opened, Duration.ofDays(1));
    StoredRequests.assertHeldBy(opened.intake());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void keysInTheChangelogKeepTheirDigests(boolean fromTheSnapshot) throws IOException {
    RecentKeys keys = open(read("with-digests"), fromTheSnapshot).intake().keys();

    for (int number = 0; number < KEYED_BATCHES; number++) {
      EventBatch batch = keyedBatch(number);
      assertThat(keys.resultOf(RecentKeys.Key.of("key-" + number, batch)))
          .isEqualTo(Changes.Result.DUPLICATE);
      batch.setCount(0, 99);
      assertThat(keys.resultOf(RecentKeys.Key.of("key-" + number, batch)))
          .isEqualTo(Changes.Result.KEY_REUSED);
    }
  }

  @Test
  void aRecordOfTheLogKeepsItsKeysDigest() throws IOException {
    byte[] record = read("with-digests").get("record/share");

    var events = (Change.Events) ((LogMessage.Share) LogMessage.read(record)).change();
    assertThat(events.key()).isEqualTo(RecentKeys.Key.of("key-0", keyedBatch(0)));
    assertThat(events.key().digest()).isNotNull();
  }

  /** Without the entries that the snapshot covers, or else without the snapshot. */
  private static Partition open(MapStore store, boolean fromTheSnapshot) {
    (fromTheSnapshot ? store.keys("entry/").subList(0, 5) : store.keys("snapshot/"))
        .forEach(key -> store.put(key, null));
    Partition opened = Partitions.empty(1);
    new PartitionJournal(store, opened, Duration.ofDays(1));
    return opened;
  }

  private static EventBatch keyedBatch(int number) {
    return MergingTest.batch(number).slice(100, 200);
  }

  private static List<LogMessage.Addressed> logWithDetails() {
    ChangePartitioner partitioner = new ChangePartitioner(1, Partitions.BLUEPRINT);
    List<LogMessage.Addressed> log = new ArrayList<>();
    for (String requests : StoredRequests.BATCHES) {
      EventBatch batch = Logs.read(requests);
      Views.unlink(batch);
      partitioner.split(batch, null).forEach(log::add);
    }
    return log;
  }

  private static List<LogMessage.Addressed> log() {
    ChangePartitioner partitioner = new ChangePartitioner(1, Partitions.BLUEPRINT);
    List<LogMessage.Addressed> log = new ArrayList<>();
    for (int number = 0; number < KEYED_BATCHES; number++) {
      EventBatch batch = keyedBatch(number);
      partitioner.split(batch, RecentKeys.Key.of("key-" + number, batch)).forEach(log::add);
    }
    log.addAll(partitioner.split(List.of(LISTING), true));
    return log;
  }

  private static MapStore read(String name) throws IOException {
    Path fixture = Path.of("src/test/resources/stored/kafka-" + name + ".bin");
    MapStore store = new MapStore();
    try (DataInputStream in =
        new DataInputStream(new GZIPInputStream(Files.newInputStream(fixture)))) {
      for (int left = in.readInt(); left > 0; left--) {
        store.put(in.readUTF(), in.readNBytes(in.readInt()));
      }
    }
    return store;
  }
}
