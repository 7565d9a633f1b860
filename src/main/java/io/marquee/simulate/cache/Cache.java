package io.marquee.simulate.cache;

/** A replacement policy at one edge. It tells its {@link Disk} of everything that it moves. */
interface Cache {
  /** Serves one request of a row, perhaps admitting the video, and says whether it was a hit. */
  boolean request(int key, int row);
}
