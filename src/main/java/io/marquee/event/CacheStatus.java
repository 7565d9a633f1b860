package io.marquee.event;

/** Whether the edge served a request from its cache. */
public enum CacheStatus {
  UNKNOWN,
  HIT,
  MISS
}
