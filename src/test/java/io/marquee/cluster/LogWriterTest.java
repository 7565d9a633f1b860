package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.cluster.log.LogMessage;
import io.marquee.input.UnavailableException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class LogWriterTest {
  private static final List<LogMessage.Addressed> RECORDS =
      List.of(
          new LogMessage.Addressed(0, new byte[] {1}), new LogMessage.Addressed(1, new byte[] {2}));
  private static final Duration FAILOVER = Duration.ofMinutes(1);

  private final Deque<MockProducer<byte[], byte[]>> prepared = new ArrayDeque<>();
  private final List<MockProducer<byte[], byte[]>> used = new ArrayList<>();
  private final AtomicLong failures = new AtomicLong();

  @Test
  void aTransactionThatWasAbortedIsRepeatedAndCountsOnce() {
    MockProducer<byte[], byte[]> first = next(true);
    first.commitTransactionException = new KafkaException("abortable");

    writer(Duration.ZERO).append(RECORDS);

    assertThat(first.transactionAborted()).isTrue();
    assertThat(committed()).containsExactly(0, 1);
    assertThat(failures).hasValue(0);
  }

  @Test
  void oneThatNeverReachedItsCommitIsRepeatedEvenIfItCannotBeAborted() {
    MockProducer<byte[], byte[]> expired = next(true);
    expired.sendException = new InvalidPidMappingException("expired");
    expired.abortTransactionException = new KafkaException("fatal");

    writer(Duration.ZERO).append(RECORDS);

    assertThat(committed()).containsExactly(0, 1);
  }

  @Test
  void oneThatMayHaveCommittedIsNeverRepeated() {
    MockProducer<byte[], byte[]> fenced = next(true);
    fenced.commitTransactionException = new ProducerFencedException("fenced");
    fenced.abortTransactionException = new KafkaException("fatal");
    assertRefused(writer(FAILOVER));
    next(true).commitTransactionException = new TimeoutException("no answer");
    assertRefused(writer(Duration.ofMillis(50)));

    assertThat(used).hasSize(2);
    assertThat(failures).hasValue(2);
  }

  @Test
  void aBrokersFailoverIsWaitedOutIfThereAreCopies() {
    next(false);
    assertRefused(writer(Duration.ZERO));

    next(false);
    next(true).initTransactionException = new TimeoutException("no coordinator");
    writer(FAILOVER).append(RECORDS);

    assertThat(committed()).containsExactly(0, 1);
  }

  @Test
  void aCommitThatTimesOutIsAskedForAgain() {
    prepared.add(
        new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer()) {
          private int timeouts = 2;

          @Override
          public void commitTransaction() {
            if (timeouts-- > 0) {
              throw new TimeoutException("no coordinator");
            }
            super.commitTransaction();
          }
        });

    writer(FAILOVER).append(RECORDS);

    assertThat(used).hasSize(1);
    assertThat(committed()).containsExactly(0, 1);
  }

  private static void assertRefused(LogWriter writer) {
    assertThatThrownBy(() -> writer.append(RECORDS)).isInstanceOf(UnavailableException.class);
  }

  private MockProducer<byte[], byte[]> next(boolean acknowledges) {
    prepared.add(
        new MockProducer<>(
            acknowledges, null, new ByteArraySerializer(), new ByteArraySerializer()));
    return prepared.getLast();
  }

  private LogWriter writer(Duration failover) {
    return new LogWriter("log", this::connect, Duration.ofMillis(20), failover, failures);
  }

  private Producer<byte[], byte[]> connect() {
    if (prepared.isEmpty()) {
      next(true);
    }
    used.add(prepared.getFirst());
    return prepared.removeFirst();
  }

  /** The partitions of the records that any producer has committed. */
  private List<Integer> committed() {
    return used.stream()
        .flatMap(each -> each.history().stream())
        .map(ProducerRecord::partition)
        .toList();
  }
}
