package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;

/**
 * What {@code auto} has learnt about one horizon: how to forecast from a scope's own requests, how
 * to forecast for a node with the fleet's help, and how far off such forecasts tend to be.
 */
record Model(int periodsAhead, Mixture own, Mixture pooled, Spread spread) {
  Model(int periodsAhead) {
    this(
        periodsAhead,
        new Mixture(Guesser.ownPrior(periodsAhead), Guesser.OWN_CONTEXT),
        new Mixture(Guesser.pooledPrior(periodsAhead), Guesser.POOLED_CONTEXT),
        new Spread());
  }

  void write(Output out) {
    own.write(out);
    pooled.write(out);
    spread.write(out);
  }

  void read(Input in) {
    own.read(in);
    pooled.read(in);
    spread.read(in);
  }
}
