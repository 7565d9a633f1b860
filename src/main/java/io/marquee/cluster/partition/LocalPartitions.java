package io.marquee.cluster.partition;

import io.marquee.cluster.log.LogMessage;
import io.marquee.input.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The partitions that this replica holds just now, and how far behind the log each is. Thread-safe.
 *
 * <p>A partition is current as of the last barrier from this process that it has read. Queries mark
 * partitions as due and wait here, and the {@code BarrierWriter} writes one barrier for all of
 * them.
 */
public final class LocalPartitions {
  private static final class Progress {
    final Partition partition;
    final long sinceNanos = System.nanoTime();
    @Nullable Long currentAsOfNanos;

    Progress(Partition partition) {
      this.partition = partition;
    }

    long lagAt(long now) {
      return now - (currentAsOfNanos == null ? sinceNanos : currentAsOfNanos);
    }
  }

  private final long process = UUID.randomUUID().getLeastSignificantBits();
  private final long maxWaitNanos;
  private final Map<Integer, Progress> byNumber = new HashMap<>();
  private final Set<Integer> due = new HashSet<>();
  private long lastRoundNanos = System.nanoTime();

  public LocalPartitions(Duration maxWait) {
    this.maxWaitNanos = maxWait.toNanos();
  }

  synchronized void add(int number, Partition partition) {
    byNumber.put(number, new Progress(partition));
    due.add(number);
    notifyAll();
  }

  /** Another thread may have taken the same partition up already, and that one stays. */
  @SuppressWarnings("ReferenceEquality")
  synchronized void remove(Partition partition) {
    byNumber.values().removeIf(progress -> progress.partition == partition);
    notifyAll();
  }

  public synchronized boolean holds(int number) {
    return byNumber.containsKey(number);
  }

  public synchronized List<Partition> all() {
    return byNumber.values().stream().map(progress -> progress.partition).toList();
  }

  public synchronized Partition get(int number) {
    return progressOf(number).partition;
  }

  /** The lag of the partition that is furthest behind. */
  public synchronized Duration lag() {
    long now = System.nanoTime();
    return Duration.ofNanos(
        byNumber.values().stream().mapToLong(progress -> progress.lagAt(now)).max().orElse(0));
  }

  public LogMessage.Barrier newBarrier() {
    return new LogMessage.Barrier(process, System.nanoTime());
  }

  boolean wrote(LogMessage.Barrier barrier) {
    return barrier.process() == process;
  }

  synchronized void reached(int number, LogMessage.Barrier barrier) {
    Progress progress = byNumber.get(number);
    if (progress != null
        && wrote(barrier)
        && (progress.currentAsOfNanos == null || progress.lagAt(barrier.nanos()) > 0)) {
      progress.currentAsOfNanos = barrier.nanos();
      notifyAll();
    }
  }

  /** The partitions that queries wait for; and all of them, every {@code idleMillis}. */
  public synchronized Set<Integer> awaitDueBarriers(long idleMillis) throws InterruptedException {
    long nextRound = lastRoundNanos + TimeUnit.MILLISECONDS.toNanos(idleMillis);
    while (due.isEmpty() && nextRound - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, nextRound - System.nanoTime());
    }
    if (nextRound - System.nanoTime() <= 0) {
      due.addAll(byNumber.keySet());
      lastRoundNanos = System.nanoTime();
    }
    Set<Integer> taken = Set.copyOf(due);
    due.clear();
    return taken;
  }

  /**
   * Waits for some partitions to apply all that the log has now, and returns how far the slowest is
   * still behind. One that has been behind for longer than a query may wait is not waited for.
   */
  public synchronized Duration catchUp(Collection<Integer> numbers, Duration patience)
      throws InterruptedException {
    long asked = System.nanoTime();
    due.addAll(numbers);
    notifyAll();
    long behind = 0;
    for (int number : numbers) {
      long deadline =
          asked + (progressOf(number).lagAt(asked) > maxWaitNanos ? 0 : patience.toNanos());
      while (progressOf(number).lagAt(asked) > 0 && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
      if (progressOf(number).currentAsOfNanos == null) {
        throw new UnavailableException("partition " + number + " has moved, and is catching up");
      }
      behind = Math.max(behind, progressOf(number).lagAt(asked));
    }
    return Duration.ofNanos(behind);
  }

  private Progress progressOf(int number) {
    Progress progress = byNumber.get(number);
    if (progress == null) {
      throw new UnavailableException("partition " + number + " is moving between replicas");
    }
    return progress;
  }
}
