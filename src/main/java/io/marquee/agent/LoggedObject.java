package io.marquee.agent;

import io.marquee.guide.CacheResult;
import io.marquee.guide.EdgeRequest;

/**
 * What one line of the log says of an object in the cache.
 *
 * @param key the edge's own, one byte to a character; empty if the log does not show it
 * @param coldPath the request's path, if the gate kept it out; or empty
 * @param video empty for an object that is no part of one
 */
record LoggedObject(
    EdgeRequest request, CacheResult verdict, String key, String coldPath, String video) {}
