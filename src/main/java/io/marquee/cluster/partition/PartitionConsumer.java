package io.marquee.cluster.partition;

import io.marquee.cluster.log.LogConsumer;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The consumer of a stream thread, and so the way to two things that Kafka Streams does not offer.
 * It pauses the partitions that are not ready, and asks for a rebalance while one has no room.
 */
public final class PartitionConsumer extends LogConsumer {
  private final HeapBudget heap;

  /** Not those that Kafka Streams has paused for its own reasons. */
  private final Set<TopicPartition> heldBack = new HashSet<>();

  public PartitionConsumer(Map<String, Object> configuration, HeapBudget heap, AtomicLong gaps) {
    super(configuration, new ByteArrayDeserializer(), gaps);
    this.heap = heap;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    holdBack();
    if (heap.takeRebalanceTurn()) {
      enforceRebalance("a replica has no room for its partitions");
    }
    return super.poll(timeout);
  }

  private void holdBack() {
    Set<TopicPartition> assigned = assignment();
    Set<TopicPartition> paused = paused();
    heldBack.retainAll(assigned);
    for (TopicPartition partition : assigned) {
      if (!heap.holdsBack(partition.partition())) {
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
