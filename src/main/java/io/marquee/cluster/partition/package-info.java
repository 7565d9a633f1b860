/** The partitions that one replica holds: applying the log, storing it, and sharing the heap. */
@NullMarked
package io.marquee.cluster.partition;

import org.jspecify.annotations.NullMarked;
