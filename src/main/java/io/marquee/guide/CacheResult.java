package io.marquee.guide;

/** What an edge's log says it did with a request. */
public enum CacheResult {
  HIT,
  /** A miss, which was stored. */
  MISS,
  /** A miss that the gate kept out of the cache. */
  NOT_STORED,
  /** A miss for an object that was held too long, which no policy would have saved. */
  EXPIRED,
  /** The log does not say, so the picture is taken at its word. */
  UNKNOWN
}
