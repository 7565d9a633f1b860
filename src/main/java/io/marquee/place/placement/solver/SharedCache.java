package io.marquee.place.placement.solver;

import io.marquee.input.Amount;

/** One of the caches that viewers share. */
public record SharedCache(String id, Amount capacity) {}
