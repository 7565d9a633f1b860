package io.marquee.cluster;

import io.marquee.cluster.log.LogMessage.Addressed;
import io.marquee.input.Numbers;
import io.marquee.input.UnavailableException;
import io.marquee.store.Writer;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Appends to the log in transactions, so that a change reaches all its partitions or none. Callers
 * who have waited together share one. Thread-safe.
 *
 * <p>A transaction that fails is repeated by a new producer, but only if it is known to have left
 * nothing: its commit was never asked for, or it has been aborted.
 */
final class LogWriter implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(LogWriter.class.getName());

  /** A replica that dies in a transaction holds up the partitions until it times out. */
  static final Duration BRIEF = Duration.ofSeconds(10);

  /** For the rare change that is too large to be sure of that. */
  static final Duration LENGTHY = Duration.ofMinutes(2);

  /** A change of more rows than this is such a one. */
  static final int BULK_ROWS = 1 << 15;

  /** Kafka takes 9 seconds to miss a broker, and a few more to replace it. */
  private static final Duration FAILOVER = Duration.ofSeconds(20);

  /** With one copy no other broker can take over, but a busy one may miss a single wait. */
  private static final Duration STALL = Duration.ofSeconds(6);

  private static final int MOST_ATTEMPTS = 6;
  private static final long BACKOFF_NANOS = TimeUnit.MILLISECONDS.toNanos(25);

  /** After a failure, those who queued behind it are refused at once. */
  private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private record Append(Iterable<Addressed> records, Consumer<Producer<byte[], byte[]>> first) {}

  private final String topic;
  private final Supplier<Producer<byte[], byte[]>> producers;
  private final Duration blockTime;
  private final Duration failover;
  private final Writer<Append, Boolean> writer = new Writer<>("marquee-log", this::commit);
  private final AtomicLong failures;
  private @Nullable Producer<byte[], byte[]> producer;
  private long restUntilNanos = System.nanoTime();
  private boolean failing;
  private boolean mayHaveCommitted;
  private volatile boolean closed;

  /**
   * Makes a writer that counts in {@code failures} the changes that it refuses.
   *
   * @param blockTime the longest wait for one step of a transaction
   * @param failover for how long steps that time out are tried again
   */
  LogWriter(
      String topic,
      Supplier<Producer<byte[], byte[]>> producers,
      Duration blockTime,
      Duration failover,
      AtomicLong failures) {
    this.topic = topic;
    this.producers = producers;
    this.blockTime = blockTime;
    this.failover = failover;
    this.failures = failures;
  }

  /** Opens the writers of one replica. */
  record Factory(ClusterSettings settings, Topics topics, AtomicLong failures) {
    /** A writer that starts under an {@code id} ends the transaction of the last to use it. */
    LogWriter open(Supplier<String> id, Duration timeout) {
      int millis = (int) timeout.toMillis();
      Map<String, Object> usual =
          Map.of(
              "transaction.timeout.ms",
              millis,
              "max.block.ms",
              millis / 2,
              "linger.ms",
              0,
              "retry.backoff.ms",
              20);
      String blockMillis = String.valueOf(settings.client(usual, Map.of()).get("max.block.ms"));
      return new LogWriter(
          settings.logTopic(),
          () ->
              new KafkaProducer<>(
                  settings.client(usual, Map.of("transactional.id", id.get(), "acks", "all")),
                  new ByteArraySerializer(),
                  new ByteArraySerializer()),
          Duration.ofMillis(
              Numbers.whole(
                  "marquee.kafka.properties.max.block.ms", blockMillis, 0, Integer.MAX_VALUE)),
          topics.copies() > 1 ? FAILOVER : STALL,
          failures);
    }
  }

  /** Returns once Kafka has all the records. */
  void append(Iterable<Addressed> records) {
    append(records, transaction -> {});
  }

  /** {@code first} runs in the same transaction, before the records are sent, on each attempt. */
  void append(Iterable<Addressed> records, Consumer<Producer<byte[], byte[]>> first) {
    writer.write(new Append(records, first));
  }

  @Override
  public void close() {
    closed = true;
    synchronized (this) {
      discardProducer();
    }
  }

  private synchronized void commit(List<Writer.Request<Append, Boolean>> requests) {
    if (closed || System.nanoTime() - restUntilNanos < 0) {
      throw refusal(requests.size());
    }
    // An outage that has outlasted one failover is not waited out by every caller.
    long deadline = System.nanoTime() + (failing ? 0 : failover.toNanos());
    List<Append> appends = requests.stream().map(Writer.Request::work).toList();
    for (int attempt = 1; ; attempt++) {
      KafkaException fault = attempt(appends, deadline);
      failing = fault != null;
      if (fault == null) {
        requests.forEach(request -> request.result().complete(true));
        return;
      }
      if (mayHaveCommitted
          || closed
          || attempt == MOST_ATTEMPTS
          || (fault instanceof TimeoutException && isPast(deadline))) {
        LOG.log(Level.WARNING, "Could not write to Kafka: {0}, from {1}", fault, fault.getCause());
        restUntilNanos = System.nanoTime() + REST_NANOS;
        throw refusal(requests.size());
      }
      LOG.log(Level.INFO, "Repeating a transaction, after: {0}, from {1}", fault, fault.getCause());
      // Time for a writer that shares this id, and has just ended the transaction, to finish.
      LockSupport.parkNanos(BACKOFF_NANOS << attempt);
    }
  }

  /** Returns what went wrong, if anything. */
  private @Nullable KafkaException attempt(List<Append> appends, long deadline) {
    mayHaveCommitted = false;
    try {
      Producer<byte[], byte[]> open = producer == null ? connect() : producer;
      try {
        send(appends, open);
        mayHaveCommitted = true;
        open.commitTransaction();
      } catch (TimeoutException e) {
        if (!mayHaveCommitted) {
          throw e;
        }
        awaitCommit(open, e, deadline);
      } catch (KafkaException e) {
        mayHaveCommitted &= !abort(open);
        throw e;
      }
      return null;
    } catch (RuntimeException | Error e) {
      // The next producer with this id settles whatever this one leaves open.
      discardProducer();
      if (e instanceof KafkaException fault) {
        return fault;
      }
      throw e;
    }
  }

  /** Waits for every record before the commit would, so that a failure here is a certain one. */
  private void send(List<Append> appends, Producer<byte[], byte[]> open) {
    open.beginTransaction();
    List<Future<?>> sent = new ArrayList<>();
    for (Append append : appends) {
      append.first().accept(open);
      for (Addressed record : append.records()) {
        Future<?> result =
            open.send(new ProducerRecord<>(topic, record.partition(), null, record.bytes()));
        sent.add(result);
        if (result.isDone()) {
          await(result, System.nanoTime());
        }
      }
    }
    long deadline = System.nanoTime() + blockTime.toNanos();
    sent.forEach(result -> await(result, deadline));
  }

  private static void await(Future<?> sent, long deadline) {
    try {
      sent.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException fault ? fault : new KafkaException(e);
    } catch (java.util.concurrent.TimeoutException e) {
      throw new TimeoutException("the brokers have not acknowledged a record", e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** A commit that has timed out goes on, and asking again is the only way to learn its outcome. */
  private void awaitCommit(Producer<byte[], byte[]> open, TimeoutException first, long deadline) {
    while (!closed && !isPast(deadline)) {
      try {
        open.commitTransaction();
        return;
      } catch (TimeoutException again) {
        // Until the deadline.
      }
    }
    throw first;
  }

  private static boolean abort(Producer<byte[], byte[]> open) {
    try {
      open.abortTransaction();
      return true;
    } catch (KafkaException | IllegalStateException cannotBeAborted) {
      return false;
    }
  }

  private Producer<byte[], byte[]> connect() {
    Producer<byte[], byte[]> created = producers.get();
    producer = created;
    created.initTransactions();
    return created;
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

  private static boolean isPast(long deadline) {
    return System.nanoTime() - deadline >= 0;
  }
}
