package io.marquee.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import io.marquee.ingest.text.Bytes;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The idempotency keys of recent batches. A key's life starts again when it is restored. */
public final class RecentKeys {
  /** A key, and a fingerprint of the batch that came with it. */
  public record Key(long hash, long fingerprint) {
    public static Key of(String key, EventBatch batch) {
      byte[] text = key.getBytes(UTF_8);
      return new Key(IdTable.hash(text, 0, text.length), RecentKeys.fingerprint(batch));
    }
  }

  private final int most;
  private final Cache<Long, Long> fingerprints;

  public RecentKeys(int most, Duration life) {
    this.most = most;
    this.fingerprints =
        Caffeine.newBuilder().expireAfterWrite(life).executor(Runnable::run).build();
  }

  /** Tells batches apart. Times are left out: a row that has none is stamped anew on each try. */
  public static long fingerprint(EventBatch batch) {
    return Bytes.hash(batch.size(), batch.videoText(), 0, batch.videoStart(batch.size()));
  }

  /** What would become of a batch that came with this key, or with none. */
  public Changes.Result resultOf(@Nullable Key key) {
    Long earlier = key == null ? null : fingerprints.getIfPresent(key.hash());
    if (key == null || earlier == null) {
      return Changes.Result.APPLIED;
    }
    return earlier == key.fingerprint() ? Changes.Result.DUPLICATE : Changes.Result.KEY_REUSED;
  }

  public void remember(Key key) {
    fingerprints.put(key.hash(), key.fingerprint());
    // Caffeine's own bound would keep old keys in preference to new ones, which are those retried.
    if (fingerprints.estimatedSize() > most) {
      fingerprints.invalidateAll(oldest(1).keySet());
    }
  }

  void write(Output out) {
    Map<Long, Long> all = oldest(Integer.MAX_VALUE);
    out.putCount(all.size());
    all.forEach(
        (hash, fingerprint) -> {
          out.putLong(hash);
          out.putLong(fingerprint);
        });
  }

  void read(Input in) {
    for (int left = in.getSize(); left > 0; left--) {
      remember(new Key(in.getLong(), in.getLong()));
    }
  }

  private Map<Long, Long> oldest(int count) {
    return fingerprints.policy().expireAfterWrite().orElseThrow().oldest(count);
  }
}
