/** The process beside a cache: it follows the access log, ships it, and steers eviction. */
@NullMarked
package io.marquee.agent;

import org.jspecify.annotations.NullMarked;
