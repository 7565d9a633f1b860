/** The choice of what fits one cache, which fill plans and placement both make. */
@NullMarked
package io.marquee.place.knapsack;

import org.jspecify.annotations.NullMarked;
