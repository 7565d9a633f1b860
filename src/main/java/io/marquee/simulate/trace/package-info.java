/** Requests in time order, held as primitive columns, and the ways to read them. */
@NullMarked
package io.marquee.simulate.trace;

import org.jspecify.annotations.NullMarked;
