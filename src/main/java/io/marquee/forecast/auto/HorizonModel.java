package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;

/**
 * What {@code auto} has learnt about one horizon: how to forecast from a scope's own requests, how
 * to forecast for a node with the fleet's help, and how far off such forecasts tend to be.
 */
record HorizonModel(int periodsAhead, Mixture own, Mixture pooled, Dispersion dispersion) {
  HorizonModel(int periodsAhead) {
    this(
        periodsAhead,
        new Mixture(FeatureExtractor.ownPrior(periodsAhead), FeatureExtractor.OWN_CONTEXT),
        new Mixture(FeatureExtractor.pooledPrior(periodsAhead), FeatureExtractor.POOLED_CONTEXT),
        new Dispersion());
  }

  HorizonModel copy() {
    return new HorizonModel(periodsAhead, own.copy(), pooled.copy(), dispersion.copy());
  }

  void write(Output out) {
    own.write(out);
    pooled.write(out);
    dispersion.write(out);
  }

  void read(Input in) {
    own.read(in);
    pooled.read(in);
    dispersion.read(in);
  }
}
