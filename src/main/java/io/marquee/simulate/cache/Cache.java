package io.marquee.simulate.cache;

/**
 * A replacement policy at one edge. It tells its {@link CacheSpace} of everything that it moves.
 */
interface Cache {
  /** Serves one request of a row, perhaps admitting the video, and says whether it was a hit. */
  boolean request(int key, int row);

  /** Reads what a request for the key will need, to bring it near. The result means nothing. */
  default int prefetch(int key) {
    return 0;
  }
}
