package io.marquee.simulate.replay;

import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.TrueRates;
import org.jspecify.annotations.Nullable;

/**
 * What every policy of a sweep is replayed on. Nothing in it changes.
 *
 * @param truth null for real traffic
 */
public record Stage(Trace trace, Edges edges, Periods periods, @Nullable TrueRates truth) {}
