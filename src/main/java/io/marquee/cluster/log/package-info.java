/**
 * The records of the log topic: their format, how a change is cut into them, and their consumer.
 */
@NullMarked
package io.marquee.cluster.log;

import org.jspecify.annotations.NullMarked;
