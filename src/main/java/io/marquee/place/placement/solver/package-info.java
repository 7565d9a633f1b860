/** The placement problem in flat arrays, the five policies that solve it, and its upper bound. */
@NullMarked
package io.marquee.place.placement.solver;

import org.jspecify.annotations.NullMarked;
