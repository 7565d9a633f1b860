/**
 * The network of Silvestre et al., simulated flow by flow, to judge replication schemes by the
 * bitrate that viewers get. Times are seconds from the start of a run, and rates are bits a second.
 */
@NullMarked
package io.marquee.simulate.replication;

import org.jspecify.annotations.NullMarked;
