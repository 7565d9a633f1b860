/** What both modes of replay share: edges, periods, capacities, scores and the ledger of hits. */
@NullMarked
package io.marquee.simulate.replay;

import org.jspecify.annotations.NullMarked;
