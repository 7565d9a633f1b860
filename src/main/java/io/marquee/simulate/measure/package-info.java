/** The figures of a replay, measured from its ledgers. */
@NullMarked
package io.marquee.simulate.measure;

import org.jspecify.annotations.NullMarked;
