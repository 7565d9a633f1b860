/** One run of the devices: they serve views, and copy videos as a replication scheme decides. */
@NullMarked
package io.marquee.simulate.replication.swarm;

import org.jspecify.annotations.NullMarked;
