package io.marquee.cluster.log;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * A consumer that reports records that the broker has deleted unread. For that its owner must reset
 * offsets itself, with {@code auto.offset.reset=none}.
 */
public class LogConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final System.Logger LOG = System.getLogger(LogConsumer.class.getName());

  private final AtomicLong gaps;

  public LogConsumer(
      Map<String, Object> configuration, Deserializer<byte[]> bytes, AtomicLong gaps) {
    super(configuration, bytes, bytes);
    this.gaps = gaps;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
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
}
