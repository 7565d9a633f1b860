package io.marquee.cluster;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A consumer that leaves unread the partitions that are not ready, and reports records that the
 * broker has deleted unread. For that its owner must reset offsets itself, with {@code
 * auto.offset.reset=none}.
 */
final class LogConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final System.Logger LOG = System.getLogger(LogConsumer.class.getName());

  private final IntPredicate notReady;
  private final AtomicLong gaps;

  /** Not those that the owner has paused for its own reasons. */
  private final Set<TopicPartition> heldBack = new HashSet<>();

  LogConsumer(Map<String, Object> configuration, IntPredicate notReady, AtomicLong gaps) {
    super(configuration, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.notReady = notReady;
    this.gaps = gaps;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    holdBack();
    try {
      return super.poll(timeout);
    } catch (OffsetOutOfRangeException e) {
      gaps.addAndGet(e.partitions().size());
      LOG.log(
          Level.ERROR,
          "Kafka no longer has the next records, at {0}, so any events in them are lost. Check the retention of the topic",
          e.offsetOutOfRangePartitions());
      throw e;
    }
  }

  private void holdBack() {
    Set<TopicPartition> assigned = assignment();
    Set<TopicPartition> paused = paused();
    heldBack.retainAll(assigned);
    for (TopicPartition partition : assigned) {
      if (!notReady.test(partition.partition())) {
        if (heldBack.remove(partition)) {
          resume(Set.of(partition));
        }
      } else if (!paused.contains(partition)) {
        heldBack.add(partition);
        pause(Set.of(partition));
      }
    }
  }
}
