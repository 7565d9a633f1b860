package io.marquee.cluster;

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
 */
final class LocalPartitions {
  private static final class Place {
    final Partition partition;
    final long since = System.nanoTime();
    @Nullable Long currentAsOf;

    Place(Partition partition) {
      this.partition = partition;
    }

    long lagAt(long now) {
      return now - (currentAsOf == null ? since : currentAsOf);
    }
  }

  private final long process = UUID.randomUUID().getLeastSignificantBits();
  private final long maxWaitNanos;
  private final Map<Integer, Place> places = new HashMap<>();
  private final Set<Integer> due = new HashSet<>();
  private long lastRound = System.nanoTime();

  LocalPartitions(Duration maxWait) {
    this.maxWaitNanos = maxWait.toNanos();
  }

  synchronized void add(int number, Partition partition) {
    places.put(number, new Place(partition));
    due.add(number);
    notifyAll();
  }

  /** Another thread may have taken the same partition up already, and that one stays. */
  @SuppressWarnings("ReferenceEquality")
  synchronized void remove(Partition partition) {
    places.values().removeIf(place -> place.partition == partition);
    notifyAll();
  }

  synchronized boolean holds(int number) {
    return places.containsKey(number);
  }

  synchronized List<Partition> all() {
    return places.values().stream().map(place -> place.partition).toList();
  }

  synchronized Partition get(int number) {
    return place(number).partition;
  }

  /** The lag of the partition that is furthest behind. */
  synchronized Duration lag() {
    long now = System.nanoTime();
    return Duration.ofNanos(
        places.values().stream().mapToLong(place -> place.lagAt(now)).max().orElse(0));
  }

  Message.Barrier newBarrier() {
    return new Message.Barrier(process, System.nanoTime());
  }

  boolean wrote(Message.Barrier barrier) {
    return barrier.process() == process;
  }

  synchronized void heard(int number, Message.Barrier barrier) {
    Place place = places.get(number);
    if (place != null
        && wrote(barrier)
        && (place.currentAsOf == null || place.lagAt(barrier.nanos()) > 0)) {
      place.currentAsOf = barrier.nanos();
      notifyAll();
    }
  }

  /** The partitions that queries wait for; and all of them, every {@code idleMillis}. */
  synchronized Set<Integer> awaitDueBarriers(long idleMillis) throws InterruptedException {
    long nextRound = lastRound + TimeUnit.MILLISECONDS.toNanos(idleMillis);
    while (due.isEmpty() && nextRound - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, nextRound - System.nanoTime());
    }
    if (nextRound - System.nanoTime() <= 0) {
      due.addAll(places.keySet());
      lastRound = System.nanoTime();
    }
    Set<Integer> taken = Set.copyOf(due);
    due.clear();
    return taken;
  }

  /**
   * Waits for some partitions to apply all that the log has now, and returns how far the slowest is
   * still behind. One that has been behind for longer than a query may wait is not waited for.
   */
  synchronized Duration catchUp(Collection<Integer> numbers, Duration patience)
      throws InterruptedException {
    long asked = System.nanoTime();
    due.addAll(numbers);
    notifyAll();
    long behind = 0;
    for (int number : numbers) {
      long deadline = asked + (place(number).lagAt(asked) > maxWaitNanos ? 0 : patience.toNanos());
      while (place(number).lagAt(asked) > 0 && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
      if (place(number).currentAsOf == null) {
        throw new UnavailableException("partition " + number + " has moved, and is catching up");
      }
      behind = Math.max(behind, place(number).lagAt(asked));
    }
    return Duration.ofNanos(behind);
  }

  private Place place(int number) {
    Place place = places.get(number);
    if (place == null) {
      throw new UnavailableException("partition " + number + " is moving between replicas");
    }
    return place;
  }
}
