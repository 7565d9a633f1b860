package io.marquee.estimate;

import io.marquee.event.Micros;

/** The time since the last request. */
public final class Lru implements Estimator {
  @Override
  public double key(Row row, Moment moment) {
    return (double) row.lastTime();
  }

  @Override
  public double score(double key, Moment moment) {
    return Micros.toSeconds((double) moment.now() - key);
  }

  @Override
  public Scale scale() {
    return Scale.SECONDS;
  }
}
