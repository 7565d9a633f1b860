package io.marquee.store;

import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ways to change the state. Each returns once the change is safely logged, and may be refused
 * with an {@link UnavailableException}. Thread-safe.
 */
public interface Changes {
  enum Result {
    APPLIED,
    /** The batch was applied before, under the same key. */
    DUPLICATE,
    /** Another batch was applied under this key; this one was not. */
    KEY_REUSED
  }

  /** Takes a whole batch, and may change its counts. {@code key} is the same on each retry. */
  Result accept(EventBatch batch, @Nullable String key);

  /** The same, which returns at once if {@link #submitsWithoutWaiting}. */
  default CompletableFuture<Result> submit(EventBatch batch, @Nullable String key) {
    return CompletableFuture.completedFuture(accept(batch, key));
  }

  default boolean submitsWithoutWaiting() {
    return false;
  }

  /**
   * Adds listings to the catalogue, or puts them in place of all earlier ones.
   *
   * @throws io.marquee.ingest.TooLargeException if the catalogue would pass its bound
   */
  void list(Collection<Listing> listings, boolean replacing);

  /** Forgets a video's listing and learned size. Returns whether there was either. */
  boolean unlist(String video);

  /** For the reader of one body: throws for each node that there would be no room for. */
  Consumer<String> newNodeCheck();
}
