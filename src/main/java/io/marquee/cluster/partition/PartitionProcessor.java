package io.marquee.cluster.partition;

import io.marquee.cluster.log.LogMessage;
import io.marquee.job.Jobs;
import io.marquee.store.Change;
import io.marquee.store.Intake;
import io.marquee.store.KnownNodes;
import io.marquee.store.NodeSummary;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * One partition's task in Kafka Streams, which starts once the partition's store is on this disk.
 * The state is read from there on another thread, since a stream thread that stops polling is
 * expelled. Its {@link PartitionConsumer} holds the partition's records back meanwhile.
 */
public final class PartitionProcessor implements Processor<byte[], byte[], Void, Void> {
  public static final String STORE = "state";

  /** How often a snapshot moves on when no record comes. */
  private static final Duration SNAPSHOT_STEP = Duration.ofMillis(100);

  /**
   * What the partitions of a replica have in common.
   *
   * @param longestReplay for one partition
   * @param foreignRecords counts those that no replica wrote
   */
  public record Shared(
      Supplier<Intake> newIntake,
      LocalPartitions localPartitions,
      HeapBudget heap,
      Executor restorers,
      String logId,
      KnownNodes nodes,
      Duration longestReplay,
      Jobs.Limits jobs,
      AtomicLong foreignRecords) {}

  private record Restored(Partition partition, PartitionJournal journal, LogIdentity identity) {}

  /**
   * The processor's life from {@link #init} to {@link #close}. Kafka Streams may give it several.
   */
  private final class Task {
    final ProcessorContext<Void, Void> context;
    final int number;
    final HeapBudget.Claim claim;
    final PartitionStore store;
    final CompletableFuture<Restored> restored;
    volatile boolean closed;
    @Nullable Partition serving;

    Task(ProcessorContext<Void, Void> context) {
      this.context = context;
      this.number = context.taskId().partition();
      this.claim = shared.heap().claim(number);
      this.store = PartitionStore.of(context.getStateStore(STORE), () -> closed);
      this.restored = CompletableFuture.supplyAsync(this::restore, shared.restorers());
    }

    Restored restore() {
      LogIdentity identity = new LogIdentity(store, shared.logId());
      Partition partition = new Partition(shared.newIntake().get(), new PartitionPlans(store));
      try {
        claim.admit(partition.state());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException();
      }
      PartitionJournal journal = new PartitionJournal(store, partition, shared.longestReplay());
      shared.nodes().addAll(partition.state().nodes().stream().map(NodeSummary::node).toList());
      serve(partition);
      claim.restored(partition.state());
      return new Restored(partition, journal, identity);
    }

    /** This is also where a restore's failure reaches Kafka Streams. */
    void every(Duration interval, ObjLongConsumer<Partition> chore) {
      context.schedule(
          interval,
          PunctuationType.WALL_CLOCK_TIME,
          now -> {
            if (restored.isDone()) {
              chore.accept(restored.join().partition(), now);
            }
          });
    }

    synchronized void serve(Partition partition) {
      if (!closed) {
        serving = partition;
        shared.localPartitions().add(number, partition);
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed restore has no snapshot to give up.
    synchronized void close() {
      closed = true;
      if (serving != null) {
        shared.localPartitions().remove(serving);
      }
      restored.thenAccept(done -> done.journal().close());
      claim.release();
    }
  }

  private final Shared shared;
  private @Nullable Task task;

  public PartitionProcessor(Shared shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<Void, Void> context) {
    Task started = new Task(context);
    task = started;
    started.every(
        SNAPSHOT_STEP, (partition, now) -> started.restored.join().journal().continueSnapshot());
    started.every(
        Duration.ofSeconds(1), (partition, now) -> started.claim.review(partition.state()));
    started.every(
        Duration.ofMinutes(1), (partition, now) -> partition.plans().expire(shared.jobs(), now));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Task own = Objects.requireNonNull(task);
    Restored restored = own.restored.join();
    long offset = own.context.recordMetadata().orElseThrow().offset();
    LogMessage message = LogMessage.read(record.value());
    if (message instanceof LogMessage.Share share) {
      restored.journal().accept(offset, share.change(), record.value());
      if (share.change() instanceof Change.Events events) {
        shared.nodes().addAll(events.batch().nodes());
      }
    } else if (message instanceof LogMessage.Barrier barrier) {
      if (shared.localPartitions().wrote(barrier)
          && restored.journal().isContinuedBy(offset, barrier.nanos())) {
        restored.identity().confirm();
      }
      shared.localPartitions().reached(own.number, barrier);
    } else if (message instanceof LogMessage.PlanPiece piece) {
      restored.partition().plans().accept(piece);
    } else {
      shared.foreignRecords().incrementAndGet();
    }
  }

  @Override
  public void close() {
    if (task != null) {
      task.close();
      task = null;
    }
  }
}
