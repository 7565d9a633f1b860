package io.marquee.ingest;

import org.jspecify.annotations.Nullable;

/**
 * What a catalogue says of one video.
 *
 * @param size the bytes a cache needs to hold it, or {@link io.marquee.event.Event#UNKNOWN}
 * @param url where it can be fetched: an absolute URL or a path
 */
public record Listing(String video, long size, @Nullable String title, @Nullable String url) {}
