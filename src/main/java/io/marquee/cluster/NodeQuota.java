package io.marquee.cluster;

import io.marquee.input.UnavailableException;
import io.marquee.store.KnownNodes;
import io.marquee.store.NodeSummary;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Holds what one replica writes to {@code marquee.limits.max-nodes}. Thread-safe.
 *
 * <p>A batch takes the places for its new nodes before it is written. It keeps them if the write
 * fails, since Kafka may have it all the same. A replica learns of the others' nodes from any
 * partition that it holds, or else by asking. Until then each can fill the same free places, so R
 * replicas can take F free places R times over. To agree on each new node instead, ingest would
 * have to wait for partitions that are away. Partitions never enforce the limit: what they read has
 * been acknowledged.
 */
final class NodeQuota {
  /** Asking costs as much as {@code GET /nodes}, which is too much for each batch. */
  private static final long ASK_INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

  private final KnownNodes known;
  private final BooleanSupplier holdsPartitions;
  private final Supplier<List<NodeSummary>> cluster;
  private final LongSupplier nanoTime;
  private final AtomicLong nextAskNanos;
  private volatile boolean learned;

  /** The partitions that this replica holds add their nodes to {@code known}. */
  NodeQuota(
      KnownNodes known,
      BooleanSupplier holdsPartitions,
      Supplier<List<NodeSummary>> cluster,
      LongSupplier nanoTime) {
    this.known = known;
    this.holdsPartitions = holdsPartitions;
    this.cluster = cluster;
    this.nanoTime = nanoTime;
    this.nextAskNanos = new AtomicLong(nanoTime.getAsLong());
  }

  Consumer<String> newCheck() {
    return known.newCheck();
  }

  /** Throws an {@link UnavailableException} if the nodes no longer fit, or that is not known. */
  void reserve(Collection<String> nodes) {
    if (known.containsAll(nodes)) {
      return;
    }
    if (!learn()) {
      throw new UnavailableException("this replica has yet to learn the cluster's nodes");
    }
    known.reserve(nodes);
  }

  /** Catches up on the cluster's nodes if it can, and returns whether it ever has. */
  boolean learn() {
    long due = nextAskNanos.get();
    long now = nanoTime.getAsLong();
    if (holdsPartitions.getAsBoolean()) {
      learned = true;
    } else if (now - due >= 0 && nextAskNanos.compareAndSet(due, now + ASK_INTERVAL_NANOS)) {
      try {
        known.addAll(cluster.get().stream().map(NodeSummary::node).toList());
        learned = true;
      } catch (UnavailableException away) {
        // Ingest goes on, by what was known before.
      }
    }
    return learned;
  }
}
