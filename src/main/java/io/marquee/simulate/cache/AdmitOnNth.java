package io.marquee.simulate.cache;

/** LRU that admits a video on its Nth miss, counted afresh each time that it is admitted. */
final class AdmitOnNth implements Cache {
  static final int MAX_N = 100;

  private final QueueCache lru;
  private final int n;
  private final byte[] misses;

  AdmitOnNth(CacheSpace space, int n) {
    this.lru = QueueCache.lru(space);
    this.n = n;
    this.misses = new byte[space.keyCount()];
  }

  @Override
  public boolean request(int key, int row) {
    if (!lru.holds(key) && ++misses[key] < n) {
      return false;
    }
    misses[key] = 0;
    return lru.request(key, row);
  }
}
