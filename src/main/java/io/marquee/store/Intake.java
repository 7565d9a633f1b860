package io.marquee.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import io.marquee.ingest.Views;
import io.marquee.ingest.text.Bytes;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one door through which batches enter the live state, one at a time: drop a retry, fold
 * requests into views, learn sizes, apply. Nothing changes before a batch gets here. Thread-safe.
 */
public final class Intake {
  public enum Result {
    APPLIED,
    /** The batch was applied before, under the same key. */
    DUPLICATE,
    /** Another batch was applied under this key; this one was not. */
    KEY_REUSED
  }

  private final Consumer<EventBatch> state;
  private final Views views;
  private final Catalogue catalogue;
  private final int maxKeys;

  /** The hash of each recent key, with the fingerprint of its batch. */
  private final Cache<Long, Long> applied;

  /** {@code state} is {@link LiveState#apply}. */
  public Intake(
      Consumer<EventBatch> state, Views views, Catalogue catalogue, int maxKeys, Duration keyLife) {
    this.state = state;
    this.views = views;
    this.catalogue = catalogue;
    this.maxKeys = maxKeys;
    this.applied = Caffeine.newBuilder().expireAfterWrite(keyLife).executor(Runnable::run).build();
  }

  /** Takes a whole batch, and may change its counts. {@code key} is the same on each retry. */
  public synchronized Result accept(EventBatch batch, @Nullable String key) {
    if (batch.isEmpty()) {
      return Result.APPLIED;
    }
    if (key == null) {
      apply(batch);
      return Result.APPLIED;
    }
    byte[] text = key.getBytes(UTF_8);
    long keyHash = IdTable.hash(text, 0, text.length);
    long fingerprint = fingerprint(batch);
    Long earlier = applied.getIfPresent(keyHash);
    if (earlier != null) {
      return earlier == fingerprint ? Result.DUPLICATE : Result.KEY_REUSED;
    }
    apply(batch);
    remember(keyHash, fingerprint);
    return Result.APPLIED;
  }

  /** How many places of the view table are in use. */
  public synchronized int openViews() {
    return views.size();
  }

  private void apply(EventBatch batch) {
    views.fold(batch);
    catalogue.learn(batch);
    state.accept(batch);
  }

  private void remember(long keyHash, long fingerprint) {
    applied.put(keyHash, fingerprint);
    // Caffeine's own bound would keep old keys in preference to new ones, which are the ones
    // retried.
    if (applied.estimatedSize() > maxKeys) {
      applied.invalidateAll(applied.policy().expireAfterWrite().orElseThrow().oldest(1).keySet());
    }
  }

  /**
   * Tells batches apart. Times are left out, since a row that has none is stamped anew on each try.
   */
  public static long fingerprint(EventBatch batch) {
    return Bytes.hash(batch.size(), batch.videoText(), 0, batch.videoStart(batch.size()));
  }
}
