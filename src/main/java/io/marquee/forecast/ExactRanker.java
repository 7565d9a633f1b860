package io.marquee.forecast;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Estimator;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import io.marquee.estimate.Scale;
import java.util.List;
import java.util.function.Function;

/** Ranks by an estimator that needs nothing but each video's own row. */
record ExactRanker(Demand demand, Estimator estimator) implements Ranker, RankerSource {
  @Override
  public Ranker live() {
    return this;
  }

  @Override
  public Function<Demand, Ranker> asOfNow() {
    return captured -> new ExactRanker(captured, estimator);
  }

  @Override
  public Scale scale() {
    return estimator.scale();
  }

  @Override
  public List<Ranked> top(int scope, int c, long at, long horizon) {
    return demand.top(scope, estimator, c, demand.at(at));
  }

  @Override
  public double key(int scope, int video, long at, long horizon) {
    Row row = demand.row(scope, video);
    return row == null ? Double.NEGATIVE_INFINITY : estimator.key(row, demand.at(at));
  }

  @Override
  public double score(double key, long at) {
    return key == Double.NEGATIVE_INFINITY ? Double.NaN : estimator.score(key, demand.at(at));
  }

  @Override
  public long epoch(long at) {
    return estimator.epoch(demand.at(at));
  }

  @Override
  public boolean drifts() {
    return estimator.drifts();
  }
}
