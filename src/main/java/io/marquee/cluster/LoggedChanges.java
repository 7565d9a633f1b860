package io.marquee.cluster;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.input.UnavailableException;
import io.marquee.simulate.measure.Result;
import io.marquee.store.Change;
import io.marquee.store.Changes;
import io.marquee.store.Listings;
import io.marquee.store.RecentKeys;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes changes by writing them to the log. Partitions apply them, and drop retries, later. */
record LoggedChanges(
    LogWriter log,
    LogWriter bulkLog,
    ChangePartitioner partitioner,
    Router router,
    Listings listings,
    LoggedCatalogue catalogue,
    NodeQuota nodes)
    implements Changes {
  private static final Duration KEY_PATIENCE = Duration.ofMillis(500);
  private static final Duration KEY_TIMEOUT = Duration.ofSeconds(1);

  @Override
  public Result accept(EventBatch batch, @Nullable String key) {
    if (batch.isEmpty()) {
      return Result.APPLIED;
    }
    RecentKeys.Key hashed = key == null ? null : RecentKeys.Key.of(key, batch);
    Result result = hashed == null ? Result.APPLIED : lookUp(hashed);
    if (result == Result.APPLIED) {
      nodes.reserve(batch.nodes());
      Views.unlink(batch);
      (batch.size() > LogWriter.BULK_ROWS ? bulkLog : log).append(partitioner.split(batch, hashed));
    }
    return result;
  }

  @Override
  public void list(Collection<Listing> added, boolean replacing) {
    catalogue.list(added, replacing);
  }

  @Override
  public boolean unlist(String video) {
    boolean known = !listings.find(List.of(video)).isEmpty();
    if (known) {
      log.append(
          List.of(new LogMessage.Share(new Change.Unlisted(video)).to(partitioner.homeOf(video))));
    }
    return known;
  }

  @Override
  public Consumer<String> newNodeCheck() {
    return nodes.newCheck();
  }

  void close() {
    log.close();
    bulkLog.close();
    catalogue.close();
  }

  /**
   * Every partition has every key, so one is asked. This only improves the sender's receipt: if the
   * partition is away or behind, the batch is written and counts once all the same.
   */
  private Result lookUp(RecentKeys.Key key) {
    try {
      return router
          .newRead(KEY_PATIENCE, KEY_TIMEOUT)
          .ask(partitioner.homeOf(key.hash()), new ReplicaQuestion.Key(key));
    } catch (UnavailableException away) {
      return Result.APPLIED;
    }
  }
}
