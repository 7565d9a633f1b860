package io.marquee.store;

import java.time.Instant;

/** What one node has sent: its requests, the videos they were for, and the newest one's time. */
public record NodeSummary(String node, long requests, int videos, Instant lastEventAt) {}
