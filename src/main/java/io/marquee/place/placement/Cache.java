package io.marquee.place.placement;

import io.marquee.input.Amount;

/** One of the caches that viewers share. */
record Cache(String id, Amount capacity) {}
