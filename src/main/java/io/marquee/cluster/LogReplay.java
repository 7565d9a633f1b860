package io.marquee.cluster;

import io.marquee.cluster.log.LogMessage;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Portion;
import io.marquee.ingest.Views;
import io.marquee.store.Blueprint;
import io.marquee.store.Change;
import io.marquee.store.Changes;
import io.marquee.store.RecentKeys;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Reads back the events that the log still holds, a partition at a time, for a simulation. */
record LogReplay(ClusterSettings settings, Blueprint blueprint, int partitions) {
  private static final Duration POLL_TIME = Duration.ofMillis(200);
  private static final int MOST_IDLE_POLLS = 150;

  void read(Consumer<EventBatch> reader, DoubleConsumer progress) throws IOException {
    Map<String, Object> configuration =
        settings.client(
            Map.of(), Map.of("isolation.level", "read_committed", "auto.offset.reset", "earliest"));
    try (var consumer =
        new KafkaConsumer<>(
            configuration, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      for (int number = 0; number < partitions; number++) {
        int done = number;
        read(
            consumer,
            new TopicPartition(settings.logTopic(), number),
            reader,
            share -> progress.accept((done + share) / partitions));
      }
    } catch (KafkaException e) {
      throw new IOException("the log cannot be read from Kafka: " + e.getMessage(), e);
    }
  }

  private void read(
      KafkaConsumer<byte[], byte[]> consumer,
      TopicPartition partition,
      Consumer<EventBatch> reader,
      DoubleConsumer progress)
      throws IOException {
    RecentKeys keys = blueprint.newKeys();
    Views views = blueprint.newViews(new Portion(partitions));
    consumer.assign(List.of(partition));
    consumer.seekToEnd(List.of(partition));
    long end = consumer.position(partition);
    consumer.seekToBeginning(List.of(partition));
    long start = consumer.position(partition);
    for (int idle = 0; consumer.position(partition) < end; idle++) {
      if (idle > MOST_IDLE_POLLS) {
        throw new IOException("the log cannot be read: Kafka has stopped answering");
      }
      progress.accept((double) (consumer.position(partition) - start) / (double) (end - start));
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL_TIME)) {
        idle = 0;
        if (LogMessage.read(record.value()) instanceof LogMessage.Share share
            && share.change() instanceof Change.Events events
            && isNew(events.key(), keys)) {
          views.fold(events.batch());
          reader.accept(ownRows(events.batch().byView()));
        }
      }
    }
  }

  private static boolean isNew(RecentKeys.@Nullable Key key, RecentKeys keys) {
    boolean retry = keys.resultOf(key) == Changes.Result.DUPLICATE;
    if (key != null) {
      keys.remember(key);
    }
    return !retry;
  }

  private static EventBatch ownRows(EventBatch share) {
    EventBatch own = new EventBatch();
    IntStream.range(0, share.size())
        .filter(row -> !share.isBackground(row))
        .forEach(row -> own.add(share, row));
    return own;
  }
}
