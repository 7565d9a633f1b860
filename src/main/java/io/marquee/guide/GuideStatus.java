package io.marquee.guide;

/**
 * How an {@link EdgeGuide} stands. Counts run from its start.
 *
 * @param capacity what the cache is found to hold
 * @param requests those whose hit or miss was logged
 * @param matchedRequests those of them that the picture foresaw
 * @param filling whether the picture is still half empty, so that there is nothing to steer
 * @param atBound whether the cache holds more objects than may be pictured
 * @param paused whether it stands down because the edge really lost to plain LRU
 */
public record GuideStatus(
    EdgeGuide.State state,
    Savings savings,
    long capacity,
    int objects,
    long requests,
    long matchedRequests,
    boolean filling,
    boolean atBound,
    boolean paused) {}
