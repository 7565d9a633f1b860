package io.marquee.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import io.marquee.ingest.text.Bytes;
import it.unimi.dsi.fastutil.HashCommon;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The idempotency keys of recent batches. A key's life starts again when it is restored. */
public final class RecentKeys {
  /**
   * A key, and what tells the batch that came with it from others.
   *
   * @param fingerprint of the ids, which is all that release 0.1.0 stores and compares
   * @param digest of the rows' other fields; null if the key comes from that release
   */
  public record Key(long hash, long fingerprint, @Nullable Long digest) {
    public Key(long hash, long fingerprint) {
      this(hash, fingerprint, null);
    }

    public static Key of(String key, EventBatch batch) {
      byte[] text = key.getBytes(UTF_8);
      return new Key(
          IdTable.hash(text, 0, text.length),
          RecentKeys.fingerprint(batch),
          RecentKeys.digest(batch));
    }

    Key withDigest(long known) {
      return new Key(hash, fingerprint, known);
    }

    private boolean isForTheBatchOf(Key other) {
      return fingerprint == other.fingerprint
          && (digest == null || other.digest == null || digest.equals(other.digest));
    }
  }

  private final int most;
  private final Cache<Long, Key> byHash;

  public RecentKeys(int most, Duration life) {
    this.most = most;
    this.byHash = Caffeine.newBuilder().expireAfterWrite(life).executor(Runnable::run).build();
  }

  /** Tells batches apart by their ids. */
  public static long fingerprint(EventBatch batch) {
    return Bytes.hash(batch.size(), batch.videoText(), 0, batch.videoStart(batch.size()));
  }

  /** Tells apart batches with the same ids. A stamped time is left out, as each try has its own. */
  public static long digest(EventBatch batch) {
    long digest = 0;
    for (String node : batch.nodes()) {
      digest = Bytes.hash(digest, node);
    }
    for (int row = 0; row < batch.size(); row++) {
      digest = mix(digest, (long) batch.nodeIndex(row) << Integer.SIZE | batch.videoEnd(row));
      digest = mix(digest, batch.isStamped(row) ? -1 : batch.time(row));
      digest = mix(digest, batch.count(row));
      digest = mix(digest, batch.videoSize(row));
      digest = mix(digest, batch.bytes(row) << 2 | BatchFormat.codeOf(batch.cache(row)));
    }
    return digest;
  }

  /** What would become of a batch that came with this key, or with none. */
  public Changes.Result resultOf(@Nullable Key key) {
    Key earlier = key == null ? null : byHash.getIfPresent(key.hash());
    if (key == null || earlier == null) {
      return Changes.Result.APPLIED;
    }
    return key.isForTheBatchOf(earlier) ? Changes.Result.DUPLICATE : Changes.Result.KEY_REUSED;
  }

  public void remember(Key key) {
    byHash.put(key.hash(), key);
    // Caffeine's own bound would keep old keys in preference to new ones, which are those retried.
    if (byHash.estimatedSize() > most) {
      byHash.invalidateAll(oldest(1).keySet());
    }
  }

  /** A copy, oldest first. */
  Collection<Key> all() {
    return oldest(Integer.MAX_VALUE).values();
  }

  static void write(Output out, Collection<Key> all) {
    out.putCount(all.size());
    for (Key key : all) {
      out.putLong(key.hash());
      out.putLong(key.fingerprint());
    }
  }

  void read(Input in) {
    for (int left = in.getSize(); left > 0; left--) {
      remember(new Key(in.getLong(), in.getLong()));
    }
  }

  static void writeDigests(Output out, Collection<Key> all) {
    List<Key> digested = all.stream().filter(key -> key.digest() != null).toList();
    out.putCount(digested.size());
    for (Key key : digested) {
      out.putLong(key.hash());
      out.putLong(Objects.requireNonNull(key.digest()));
    }
  }

  void readDigests(Input in) {
    for (int left = in.getSize(); left > 0; left--) {
      long hash = in.getLong();
      long digest = in.getLong();
      byHash.asMap().computeIfPresent(hash, (same, key) -> key.withDigest(digest));
    }
  }

  private static long mix(long digest, long field) {
    return HashCommon.mix(digest ^ field) + 1;
  }

  private Map<Long, Key> oldest(int count) {
    return byHash.policy().expireAfterWrite().orElseThrow().oldest(count);
  }
}
