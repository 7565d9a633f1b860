/** Builds the running service from its settings: standalone, as a replica, or as the demo. */
@NullMarked
package io.marquee.config.wiring;

import org.jspecify.annotations.NullMarked;
