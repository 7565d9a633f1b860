package io.marquee.forecast;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Scale;
import io.marquee.event.Micros;
import io.marquee.forecast.auto.AutoModel;
import io.marquee.forecast.auto.Dispersion;
import io.marquee.forecast.auto.Weights;
import io.marquee.forecast.auto.WindowForecast;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Ranks by {@code auto}'s forecasts. For one thread. */
final class AutoRanker implements Ranker {
  private final AutoModel model;
  private final Demand demand;
  private final LongFunction<Weights> weightsAt;
  private @Nullable WindowForecast latest;

  AutoRanker(AutoModel model, Demand demand, LongFunction<Weights> weightsAt) {
    this.model = model;
    this.demand = demand;
    this.weightsAt = weightsAt;
  }

  /** To be called whenever the demand or the weights have changed. */
  void forgetForecast() {
    latest = null;
  }

  @Override
  public List<Ranked> top(int scope, int c, long at, long horizon) {
    return forecast(at, horizon).top(standIn(scope), c);
  }

  @Override
  public double key(int scope, int video, long at, long horizon) {
    WindowForecast forecast = forecast(at, horizon);
    return forecast.knows(standIn(scope), video)
        ? forecast.expected(standIn(scope), video)
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double score(double key, long at) {
    return key == Double.NEGATIVE_INFINITY ? Double.NaN : key;
  }

  /** By the weights of the last forecast, which the score is from. */
  @Override
  public Interval interval(double score, long horizon) {
    long at = latest == null ? demand.total(Demand.FLEET).lastTime() : latest.atMicros();
    Dispersion.Range range = model.rangeAround(score, weightsAt.apply(at), horizon);
    return new Interval(range.low(), range.high());
  }

  @Override
  public double total(int scope, long at, long horizon) {
    return forecast(at, horizon).volume(standIn(scope));
  }

  @Override
  public Scale scale() {
    return Scale.EXPECTED_REQUESTS;
  }

  /** The forecast of volume, which scales every key, steps each half hour. */
  @Override
  public long epoch(long at) {
    return at / (30 * Micros.MINUTE);
  }

  @Override
  public boolean drifts() {
    return true;
  }

  /** A lone node's forecasts are the fleet's. */
  private int standIn(int scope) {
    return demand.nodeCount() > 1 ? scope : Demand.FLEET;
  }

  private WindowForecast forecast(long at, long horizon) {
    if (latest == null || !latest.isFor(at, horizon)) {
      latest = model.forecast(demand, weightsAt.apply(at), at, horizon);
    }
    return latest;
  }
}
