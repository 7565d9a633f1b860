/** The meters that Prometheus scrapes. */
@NullMarked
package io.marquee.metrics;

import org.jspecify.annotations.NullMarked;
