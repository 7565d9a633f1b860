/** Fill plans: what one cache should add, keep and remove. */
@NullMarked
package io.marquee.place.fill;

import org.jspecify.annotations.NullMarked;
