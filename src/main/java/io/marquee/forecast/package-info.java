/** Whatever works period by period: the experts, {@code auto} and the scoreboard. */
@NullMarked
package io.marquee.forecast;

import org.jspecify.annotations.NullMarked;
