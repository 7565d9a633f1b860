package io.marquee.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.EventBatch;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.Source;
import io.marquee.ingest.Tally;
import io.marquee.ingest.TooLargeException;
import io.marquee.ingest.Views;
import io.marquee.input.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/**
 * Moves what producers write to the events topic into the log. The records of a poll become one
 * batch, and their offsets are committed in its transaction, so each counts once.
 */
final class TopicReader implements AutoCloseable {
  private static final Duration POLL_TIME = Duration.ofMillis(500);
  private static final int ROWS_BETWEEN_CHECKS = 256;

  /** A batch ends once it takes this much heap. */
  private static final long LOT_BYTES = 2 << 20;

  /** The most heap that one record's events may take. */
  private static final long MOST_BYTES = 16 << 20;

  /** The records that go into one transaction. */
  private static final class Lot {
    final EventBatch batch = new EventBatch();
    final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    long ignored;
    long unrecognised;
    long rejected;
    long badRecords;
  }

  private final ClusterSettings settings;
  private final LogWriter log;
  private final LoggedChanges changes;
  private final Cluster.Feed feed;
  private final InstantSource clock;
  private final AtomicLong badRecords;
  private final AtomicLong gaps;
  private final Worker worker = new Worker("marquee-topic", this::follow);

  TopicReader(
      ClusterSettings settings,
      LogWriter log,
      LoggedChanges changes,
      Cluster.Feed feed,
      InstantSource clock,
      AtomicLong badRecords,
      AtomicLong gaps) {
    this.settings = settings;
    this.log = log;
    this.changes = changes;
    this.feed = feed;
    this.clock = clock;
    this.badRecords = badRecords;
    this.gaps = gaps;
  }

  void start(Runnable onFailure) {
    worker.start(onFailure);
  }

  @Override
  public void close() {
    // Time to leave the group, so that the others take over at once.
    worker.stop(POLL_TIME.multipliedBy(4));
    log.close();
  }

  /** After a failure only Kafka knows what was committed, so a new consumer asks it. */
  private void follow() {
    Map<String, Object> configuration =
        settings.client(
            Map.of(
                "max.poll.records",
                5000,
                "session.timeout.ms",
                8000,
                "heartbeat.interval.ms",
                1000),
            Map.of(
                "group.id",
                settings.eventsTopic(),
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "none",
                "isolation.level",
                "read_committed"));
    try (var consumer = new LogConsumer(configuration, partition -> false, gaps)) {
      consumer.subscribe(List.of(settings.eventsTopic()));
      while (worker.isRunning()) {
        Lot lot = new Lot();
        for (ConsumerRecord<byte[], byte[]> record : poll(consumer)) {
          add(record, lot);
          if (lot.batch.memoryBytes() > LOT_BYTES) {
            commit(lot, consumer);
            lot = new Lot();
          }
        }
        commit(lot, consumer);
      }
    }
  }

  private static ConsumerRecords<byte[], byte[]> poll(LogConsumer consumer) {
    try {
      return consumer.poll(POLL_TIME);
    } catch (InvalidOffsetException e) {
      consumer.seekToBeginning(e.partitions());
      return ConsumerRecords.empty();
    }
  }

  private void add(ConsumerRecord<byte[], byte[]> record, Lot lot) {
    lot.offsets.put(
        new TopicPartition(record.topic(), record.partition()),
        new OffsetAndMetadata(record.offset() + 1));
    EventBatch events = new EventBatch();
    try (EventReader reader = open(record)) {
      while (reader.read(events, ROWS_BETWEEN_CHECKS)) {
        requireSmall(events.memoryBytes());
      }
      Tally tally = reader.tally();
      lot.ignored += tally.ignored();
      lot.unrecognised += tally.takeUnrecognised();
      lot.rejected += tally.rejected();
      lot.badRecords += tally.accepted() + tally.ignored() == 0 ? 1 : 0;
      for (int row = 0; row < events.size(); row++) {
        lot.batch.add(events, row);
      }
    } catch (BadInputException | IOException e) {
      lot.rejected++;
      lot.badRecords++;
    }
  }

  /**
   * Headers stand for the query parameters of {@code /events}, and the timestamp for the receipt.
   */
  private EventReader open(ConsumerRecord<byte[], byte[]> record) throws IOException {
    Map<String, String> options = new HashMap<>();
    for (Header header : record.headers()) {
      options.put(header.key(), header.value() == null ? "" : new String(header.value(), UTF_8));
    }
    long now = clock.millis();
    long received =
        TimeUnit.MILLISECONDS.toMicros(
            record.timestamp() < 0 ? now : Math.min(now, record.timestamp()));
    return feed.ingest()
        .open(
            new ByteArrayInputStream(record.value() == null ? new byte[0] : record.value()),
            new Source(options, changes.newNodeCheck()),
            () -> received,
            TopicReader::requireSmall);
  }

  private void commit(Lot lot, LogConsumer consumer) {
    if (lot.offsets.isEmpty()) {
      return;
    }
    var group = consumer.groupMetadata();
    feed.observe(lot.batch, lot.unrecognised);
    Views.unlink(lot.batch);
    log.append(
        lot.batch.isEmpty() ? List.of() : changes.splitter().split(lot.batch, null),
        transaction -> transaction.sendOffsetsToTransaction(lot.offsets, group));
    changes.nodes().addAll(lot.batch.nodes());
    badRecords.addAndGet(lot.badRecords);
    feed.taken(lot.batch, lot.ignored, lot.rejected);
  }

  private static void requireSmall(long bytes) {
    if (bytes > MOST_BYTES) {
      throw new TooLargeException("a record's events may take " + MOST_BYTES + " bytes of memory");
    }
  }
}
