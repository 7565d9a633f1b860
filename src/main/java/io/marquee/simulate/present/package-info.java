/** A replay's results as tables and plots. */
@NullMarked
package io.marquee.simulate.present;

import org.jspecify.annotations.NullMarked;
