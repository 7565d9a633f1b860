/** Bounded background work, with progress and cancellation. */
@NullMarked
package io.marquee.job;

import org.jspecify.annotations.NullMarked;
