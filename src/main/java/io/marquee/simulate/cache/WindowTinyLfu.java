package io.marquee.simulate.cache;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import org.jspecify.annotations.Nullable;

/**
 * W-TinyLFU, by Caffeine itself, with its upkeep on the calling thread. Caffeine lets about one
 * losing warm candidate in 128 in by chance, and offers no seed, so two runs differ slightly.
 */
final class WindowTinyLfu implements Cache {
  /** Caffeine's weights are ints, so a large cache is measured in blocks, rounded up. */
  private static final long MAX_BLOCKS = 1 << 30;

  private final CacheSpace space;
  private final com.github.benmanes.caffeine.cache.Cache<Integer, Boolean> caffeine;

  WindowTinyLfu(CacheSpace space) {
    this.space = space;
    Caffeine<Integer, Boolean> builder =
        Caffeine.newBuilder().executor(Runnable::run).evictionListener(this::evicted);
    long block = space.capacity() / MAX_BLOCKS + 1;
    if (space.inBytes()) {
      builder
          .maximumWeight(space.capacity() / block)
          .weigher((key, held) -> (int) ((space.weight(key) - 1) / block + 1));
    } else {
      builder.maximumSize(space.capacity());
    }
    caffeine = builder.build();
  }

  @Override
  public boolean request(int key, int row) {
    if (caffeine.getIfPresent(key) != null) {
      return true;
    }
    if (space.canEverHold(key)) {
      space.store(key);
      caffeine.put(key, true);
    }
    return false;
  }

  private void evicted(@Nullable Integer key, @Nullable Boolean held, RemovalCause cause) {
    if (key != null) {
      space.evict(key);
    }
  }
}
