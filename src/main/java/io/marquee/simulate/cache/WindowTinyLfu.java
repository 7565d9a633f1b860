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

  private final Disk disk;
  private final com.github.benmanes.caffeine.cache.Cache<Integer, Boolean> caffeine;

  WindowTinyLfu(Disk disk) {
    this.disk = disk;
    Caffeine<Integer, Boolean> builder =
        Caffeine.newBuilder().executor(Runnable::run).evictionListener(this::evicted);
    long block = disk.capacity() / MAX_BLOCKS + 1;
    if (disk.inBytes()) {
      builder
          .maximumWeight(disk.capacity() / block)
          .weigher((key, held) -> (int) ((disk.weight(key) - 1) / block + 1));
    } else {
      builder.maximumSize(disk.capacity());
    }
    caffeine = builder.build();
  }

  @Override
  public boolean request(int key, int row) {
    if (caffeine.getIfPresent(key) != null) {
      return true;
    }
    if (disk.canEverHold(key)) {
      disk.store(key);
      caffeine.put(key, true);
    }
    return false;
  }

  private void evicted(@Nullable Integer key, @Nullable Boolean held, RemovalCause cause) {
    if (key != null) {
      disk.evict(key);
    }
  }
}
