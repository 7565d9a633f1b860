package io.marquee.cluster;

import io.marquee.job.Jobs;
import io.marquee.store.Change;
import io.marquee.store.Intake;
import io.marquee.store.KnownNodes;
import io.marquee.store.NodeSummary;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * One partition's task in Kafka Streams. It starts once the partition's store has been restored.
 */
final class PartitionProcessor implements Processor<byte[], byte[], Void, Void> {
  static final String STORE = "state";

  /**
   * What the partitions of a replica have in common.
   *
   * @param longestReplay for one partition
   * @param foreignRecords counts those that no replica wrote
   */
  record Shared(
      Supplier<Intake> newIntake,
      Hosted hosted,
      KnownNodes nodes,
      Duration longestReplay,
      Jobs.Limits jobs,
      AtomicLong foreignRecords) {}

  private record Task(ProcessorContext<Void, Void> context, Partition partition, Ledger ledger) {}

  private final Shared shared;
  private @Nullable Task task;

  PartitionProcessor(Shared shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<Void, Void> context) {
    Shelf shelf = Shelf.of(context.getStateStore(STORE));
    Partition partition = new Partition(shared.newIntake().get(), new PlanShelf(shelf));
    partition.state().limitMemory(shared.hosted().memoryForOneMore());
    task = new Task(context, partition, new Ledger(shelf, partition, shared.longestReplay()));
    shared.nodes().addAll(partition.state().nodes().stream().map(NodeSummary::node).toList());
    shared.hosted().add(context.taskId().partition(), partition);
    context.schedule(
        Duration.ofMinutes(1),
        PunctuationType.WALL_CLOCK_TIME,
        now -> partition.plans().expire(shared.jobs(), now));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Task own = Objects.requireNonNull(task);
    Message message = Message.read(record.value());
    if (message instanceof Message.Share share) {
      own.ledger()
          .accept(
              own.context().recordMetadata().orElseThrow().offset(),
              share.change(),
              record.value());
      if (share.change() instanceof Change.Events events) {
        shared.nodes().addAll(events.batch().nodes());
      }
    } else if (message instanceof Message.Beat beat) {
      shared.hosted().heard(own.context().taskId().partition(), beat);
    } else if (message instanceof Message.PlanPiece piece) {
      own.partition().plans().accept(piece);
    } else {
      shared.foreignRecords().incrementAndGet();
    }
  }

  @Override
  public void close() {
    if (task != null) {
      shared.hosted().remove(task.partition());
      task = null;
    }
  }
}
