/** Placement over caches that share viewers, after Yang and Hajek, with an upper bound. */
@NullMarked
package io.marquee.place.placement;

import org.jspecify.annotations.NullMarked;
