/** The request for a simulation: one model for flags, scenario files and HTTP. */
@NullMarked
package io.marquee.simulate.scenario;

import org.jspecify.annotations.NullMarked;
