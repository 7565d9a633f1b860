package io.marquee.cluster;

import io.marquee.cluster.Message.Addressed;
import io.marquee.input.UnavailableException;
import io.marquee.store.Writer;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Appends to the log in transactions, so that a change reaches all its partitions or none. Callers
 * who have waited together share one. Thread-safe.
 */
final class LogWriter implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(LogWriter.class.getName());

  /** A replica that dies in a transaction holds up the partitions until it times out. */
  static final Duration BRIEF = Duration.ofSeconds(10);

  /** For the rare change that is too large to be sure of that. */
  static final Duration LENGTHY = Duration.ofMinutes(2);

  /** After a failure, those who queued behind it are refused at once. */
  private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final ClusterSettings settings;
  private final Supplier<String> id;
  private final int timeoutMillis;
  private final Writer<Consumer<Producer<byte[], byte[]>>, Boolean> writer =
      new Writer<>("marquee-log", this::commit);
  private final AtomicLong failures = new AtomicLong();
  private @Nullable Producer<byte[], byte[]> producer;
  private long restUntil = System.nanoTime();
  private boolean closed;

  /** A replica that restarts under the same {@code id} ends its predecessor's transaction. */
  LogWriter(ClusterSettings settings, Supplier<String> id, Duration timeout) {
    this.timeoutMillis = (int) timeout.toMillis();
    this.settings = settings;
    this.id = id;
  }

  /** Returns once Kafka has all the records. */
  void append(Iterable<Addressed> records) {
    append(records, transaction -> {});
  }

  /** {@code also} adds to the same transaction. */
  void append(Iterable<Addressed> records, Consumer<Producer<byte[], byte[]>> also) {
    writer.write(
        transaction -> {
          records.forEach(record -> send(transaction, record));
          also.accept(transaction);
        });
  }

  /** Changes that were refused because Kafka did not confirm them. */
  long failures() {
    return failures.get();
  }

  @Override
  public synchronized void close() {
    closed = true;
    discardProducer();
  }

  private synchronized void commit(
      List<Writer.Request<Consumer<Producer<byte[], byte[]>>, Boolean>> requests) {
    if (closed || System.nanoTime() - restUntil < 0) {
      throw refusal(requests.size());
    }
    try {
      Producer<byte[], byte[]> open = producer == null ? connect() : producer;
      Runnable transaction =
          () -> {
            open.beginTransaction();
            requests.forEach(request -> request.work().accept(open));
            open.commitTransaction();
          };
      tryTwice(transaction, open);
    } catch (RuntimeException | Error e) {
      // The next producer with this id settles whatever this one leaves open.
      discardProducer();
      if (!(e instanceof KafkaException)) {
        throw e;
      }
      LOG.log(Level.WARNING, "Could not write to Kafka: {0}", e.toString());
      restUntil = System.nanoTime() + REST_NANOS;
      throw refusal(requests.size());
    }
    requests.forEach(request -> request.result().complete(true));
  }

  /**
   * Once it has been aborted a transaction is known to have left nothing, so it can be repeated.
   */
  private static void tryTwice(Runnable transaction, Producer<byte[], byte[]> open) {
    try {
      transaction.run();
    } catch (TimeoutException unknownOutcome) {
      throw unknownOutcome;
    } catch (KafkaException e) {
      LOG.log(Level.WARNING, "A transaction failed: {0}, from {1}", e, e.getCause());
      try {
        open.abortTransaction();
      } catch (IllegalStateException cannotBeAborted) {
        throw e;
      }
      transaction.run();
    }
  }

  private Producer<byte[], byte[]> connect() {
    Map<String, Object> usual =
        Map.of(
            "transaction.timeout.ms",
            timeoutMillis,
            "max.block.ms",
            timeoutMillis / 2,
            "linger.ms",
            0,
            "retry.backoff.ms",
            20);
    Map<String, Object> essential = Map.of("transactional.id", id.get(), "acks", "all");
    Producer<byte[], byte[]> created =
        new KafkaProducer<>(
            settings.client(usual, essential),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    producer = created;
    created.initTransactions();
    return created;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  private void send(Producer<byte[], byte[]> transaction, Addressed record) {
    transaction.send(
        new ProducerRecord<>(settings.logTopic(), record.partition(), null, record.bytes()));
  }

  private UnavailableException refusal(int changes) {
    failures.addAndGet(changes);
    return new UnavailableException("Kafka has not confirmed the write");
  }

  private void discardProducer() {
    if (producer != null) {
      producer.close(Duration.ZERO);
      producer = null;
    }
  }
}
