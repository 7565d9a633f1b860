/** The links between devices, and flows that share them with max-min fairness. */
@NullMarked
package io.marquee.simulate.replication.network;

import org.jspecify.annotations.NullMarked;
