package io.marquee.estimate;

import java.time.Duration;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The captures of one {@link Demand} that are open, and so what its writer must copy before it
 * changes it.
 *
 * <p>Each capture ends a generation. Whatever was made in a generation no later than that of the
 * newest open capture may be in a reader's hands. While none is open, nothing is copied.
 */
final class Captures {
  private static final long NONE = -1;

  private final NavigableSet<Long> open = new TreeSet<>();

  /** By generation, what {@link #copiedBytes} was when each lasting capture was made. */
  private final NavigableMap<Long, Long> lasting = new TreeMap<>();

  private final AtomicLong copiedBytes = new AtomicLong();
  private volatile long newestOpen = NONE;
  private volatile long newestLasting = NONE;
  private long generation;

  /** The generation under way. For the writer alone. */
  long generation() {
    return generation;
  }

  boolean isAnyOpen() {
    return newestOpen != NONE;
  }

  /** Whether an open capture may see what was made in that generation. */
  boolean sees(long madeIn) {
    return madeIn <= newestOpen;
  }

  boolean isSeenByLasting(long madeIn) {
    return madeIn <= newestLasting;
  }

  /** Notes a copy whose original may be kept from the collector by a lasting capture. */
  void countCopy(long bytes) {
    if (newestLasting != NONE) {
      copiedBytes.addAndGet(bytes);
    }
  }

  /** Ends the generation, and returns it. No write may be under way. */
  synchronized long open(boolean isLasting) {
    open.add(generation);
    newestOpen = generation;
    if (isLasting) {
      lasting.put(generation, copiedBytes.get());
      newestLasting = generation;
    }
    return generation++;
  }

  synchronized void close(long ended) {
    open.remove(ended);
    newestOpen = open.isEmpty() ? NONE : open.last();
    if (lasting.remove(ended) != null) {
      newestLasting = lasting.isEmpty() ? NONE : lasting.lastKey();
      notifyAll();
    }
  }

  /** An upper bound on the heap that only lasting captures still hold. */
  synchronized long retainedBytes() {
    return lasting.isEmpty() ? 0 : copiedBytes.get() - lasting.firstEntry().getValue();
  }

  synchronized void awaitRetainedWithin(long bytes, Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (retainedBytes() > bytes && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }
}
