package io.marquee.estimate;

/** Requests ever. */
public final class Lfu implements Estimator {
  @Override
  public double key(Row row, Moment moment) {
    return (double) row.requests();
  }

  @Override
  public Scale scale() {
    return Scale.REQUESTS;
  }
}
