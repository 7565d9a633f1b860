package io.marquee.place.placement;

import io.marquee.place.request.Amount;

/** One of the caches that viewers share. */
record Cache(String id, Amount capacity) {}
