package io.marquee.cluster.partition;

import io.marquee.store.LiveState;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares a replica's heap between its partitions. Thread-safe.
 *
 * <p>A replica is often given more partitions than it will keep: when another fails, or when it is
 * the first to start. What it forgot to fit them would be lost for good. So for a time after a
 * takeover it may overdraw, up to a ceiling, and a partition that would pass even that waits
 * unrestored. Only if no other replica has come by then are videos forgotten. The cost is that
 * queries answer 503 while a partition waits.
 *
 * <p>The ceiling is half of the heap beyond {@link #FIXED_BYTES}. The other half is left for
 * requests, snapshots and the collector. Both figures are rules of thumb.
 */
public final class HeapBudget {
  private static final System.Logger LOG = System.getLogger(HeapBudget.class.getName());

  /** Videos are spread by hash, so a partition is about as large as the largest so far. */
  private static final double SIZE_MARGIN = 1.1;

  /** What a replica needs besides its state, however small that is. */
  private static final long FIXED_BYTES = 96 << 20;

  private static final long RECHECK_MILLIS = 200;

  /** A few times what a rebalance takes, at a heartbeat a second. */
  private static final long REBALANCE_INTERVAL_NANOS = Duration.ofSeconds(5).toNanos();

  /** One partition's claim, from when it is assigned until it leaves. */
  final class Claim {
    private final int partition;
    private @Nullable LiveState state;
    private boolean restored;
    private boolean forced;
    private long bytes;

    private Claim(int partition) {
      this.partition = partition;
    }

    /** Waits for room, and from then on sets the limit of {@code empty}. */
    void admit(LiveState empty) throws InterruptedException {
      awaitRoom(this, empty).forEach(LiveState::trim);
    }

    void restored(LiveState full) {
      long size = sizeOf(full);
      synchronized (HeapBudget.this) {
        bytes = size;
        restored = true;
        if (size > 0 && !forced) {
          startWaiting();
        }
        apportion();
      }
    }

    /** To be called now and then, as states grow and the wait runs out. */
    void review(LiveState full) {
      long size = sizeOf(full);
      synchronized (HeapBudget.this) {
        bytes = size;
        apportion();
      }
    }

    void release() {
      synchronized (HeapBudget.this) {
        claims.remove(this);
        apportion();
      }
    }
  }

  private final long limitBytes;
  private final long ceilingBytes;
  private final Duration rejoinWait;
  private final LongSupplier nanoTime;
  private final List<Claim> claims = new ArrayList<>();
  private long waitEndNanos;
  private long lastRebalanceNanos;

  public HeapBudget(long limitBytes, long heapBytes, Duration rejoinWait) {
    this(limitBytes, (heapBytes - FIXED_BYTES) / 2, rejoinWait, System::nanoTime);
  }

  public HeapBudget(
      long limitBytes, long ceilingBytes, Duration rejoinWait, LongSupplier nanoTime) {
    this.limitBytes = limitBytes;
    this.ceilingBytes = Math.max(limitBytes, ceilingBytes);
    this.rejoinWait = rejoinWait;
    this.nanoTime = nanoTime;
    this.waitEndNanos = nanoTime.getAsLong();
    this.lastRebalanceNanos = waitEndNanos;
  }

  synchronized Claim claim(int partition) {
    if (largest() > 0) {
      startWaiting();
    }
    Claim claim = new Claim(partition);
    claims.add(claim);
    return claim;
  }

  /** While one partition waits for room none is fed, or they would grow and have to forget. */
  synchronized boolean holdsBack(int partition) {
    return isOutOfRoom()
        || claims.stream().anyMatch(each -> each.partition == partition && !each.restored);
  }

  /**
   * Whether the caller is to ask for a rebalance now. Another replica takes a partition at the
   * first rebalance after it has copied it, and Kafka Streams itself starts at most one a minute.
   */
  synchronized boolean takeRebalanceTurn() {
    long now = nanoTime.getAsLong();
    boolean outOfRoom = isOutOfRoom();
    boolean due = outOfRoom && now - lastRebalanceNanos >= REBALANCE_INTERVAL_NANOS;
    if (due || !outOfRoom) {
      lastRebalanceNanos = now;
    }
    return due;
  }

  /** Whether a restore is under way, other than one that waits for another replica. */
  public synchronized boolean isRestoring() {
    boolean outOfRoom = isOutOfRoom();
    return claims.stream().anyMatch(each -> !each.restored && (each.state != null || !outOfRoom));
  }

  /** Returns the states that must shrink before this one is read. */
  private synchronized List<LiveState> awaitRoom(Claim claim, LiveState empty)
      throws InterruptedException {
    boolean told = false;
    while (claims.contains(claim) && (isMeasuring() || isOutOfRoom())) {
      if (!told && isOutOfRoom()) {
        told = true;
        LOG.log(
            Level.WARNING,
            "No room for partition {0}: waiting up to {1} s for another replica to take some",
            claim.partition,
            rejoinWait.toSeconds());
      }
      wait(RECHECK_MILLIS);
    }
    if (!claims.contains(claim)) {
      throw new CancellationException();
    }
    claim.forced = !hasRoom();
    claim.state = empty;
    apportion();
    if (!claim.forced) {
      return List.of();
    }
    LOG.log(
        Level.WARNING,
        "Forgetting the coldest videos to make room for partition {0}",
        claim.partition);
    return claims.stream()
        .filter(each -> each.restored)
        .map(each -> Objects.requireNonNull(each.state))
        .toList();
  }

  /** The first partition is read alone, to learn how large they are. */
  private boolean isMeasuring() {
    return admitted() > 0 && claims.stream().noneMatch(each -> each.restored);
  }

  private boolean isOutOfRoom() {
    return admitted() < claims.size() && !hasRoom() && isWaiting();
  }

  private boolean hasRoom() {
    return (double) (admitted() + 1) * (double) largest() * SIZE_MARGIN <= (double) ceilingBytes;
  }

  private boolean isWaiting() {
    return waitEndNanos - nanoTime.getAsLong() > 0
        || claims.stream().anyMatch(each -> each.state != null && !each.restored && !each.forced);
  }

  private void startWaiting() {
    waitEndNanos = nanoTime.getAsLong() + rejoinWait.toNanos();
  }

  private void apportion() {
    long each =
        isWaiting()
            ? Math.min(limitBytes, ceilingBytes / Math.max(1, admitted()))
            : limitBytes / Math.max(1, claims.size());
    claims.stream()
        .map(claim -> claim.state)
        .filter(Objects::nonNull)
        .forEach(state -> state.limitMemory(each));
    notifyAll();
  }

  private long admitted() {
    return claims.stream().filter(each -> each.state != null).count();
  }

  private long largest() {
    return claims.stream().mapToLong(each -> each.bytes).max().orElse(0);
  }

  private static long sizeOf(LiveState state) {
    return state.videoCount() == 0 ? 0 : state.memoryBytes();
  }
}
