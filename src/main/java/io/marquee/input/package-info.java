/** What operators type: durations, capacities and named options, and the error for a bad one. */
@NullMarked
package io.marquee.input;

import org.jspecify.annotations.NullMarked;
