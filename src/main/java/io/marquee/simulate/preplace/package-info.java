/** Pre-placement replay: caches that are filled at the start of each period. */
@NullMarked
package io.marquee.simulate.preplace;

import org.jspecify.annotations.NullMarked;
