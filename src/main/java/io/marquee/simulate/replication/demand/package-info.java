/** The uploads and views that every replication scheme is given. */
@NullMarked
package io.marquee.simulate.replication.demand;

import org.jspecify.annotations.NullMarked;
