package io.marquee.simulate.cache;

/** Makes an edge's cache. */
@FunctionalInterface
interface CacheMaker {
  Cache make(Disk disk, int edge);
}
