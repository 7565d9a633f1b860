package io.marquee.simulate.workload;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.TraceBuilder;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** What the generators share. */
final class SyntheticTraffic {
  /** 2024-01-01, a Monday. */
  static final long START = 19_723 * Micros.DAY;

  private SyntheticTraffic() {}

  static UniformRandomProvider random(long seed) {
    return RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
  }

  /** A unit exponential, the same on every machine. */
  static double exponential(UniformRandomProvider random) {
    return -StrictMath.log(1 - random.nextDouble());
  }

  /** Rows enough for a Poisson number of requests, nearly always. */
  static double roomFor(double expected) {
    return expected + 6 * Math.sqrt(expected);
  }

  static Trace trace(TraceBuilder rows, int videos, IntFunction<String> ids) {
    return rows.build(new Trace.Catalogue(videos, ids, new long[0]), List.of(Event.DEFAULT_NODE));
  }
}
