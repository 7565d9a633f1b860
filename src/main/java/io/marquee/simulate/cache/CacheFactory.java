package io.marquee.simulate.cache;

/** Makes an edge's cache. */
@FunctionalInterface
interface CacheFactory {
  Cache make(CacheSpace space, int edge);
}
