package io.marquee.forecast;

import io.marquee.estimate.Ranked;
import io.marquee.estimate.Scale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One estimator of a {@link Popularity}. A {@code scope} is a node's number or {@code
 * Demand.FLEET}; {@code at} must not precede the engine's clock; a {@code horizon} is how far a
 * forecast looks ahead, and matters only to {@code auto}. Times are in microseconds.
 */
public interface Ranker {
  Scale scale();

  /** The best {@code c} videos, best first. */
  List<Ranked> top(int scope, int c, long at, long horizon);

  /** Higher is more popular. Negative infinity for a video it has nothing to say about. */
  double key(int scope, int video, long at, long horizon);

  /** The score that a key stands for at that time, or NaN if there is none. */
  double score(double key, long at);

  /** The likely range of the requests that a score forecasts, if this estimator has one. */
  default @Nullable Interval interval(double score, long horizon) {
    return null;
  }

  /** The requests expected for all of a scope's videos, or zero if this does not forecast them. */
  default double total(int scope, long at, long horizon) {
    return 0;
  }

  /** Keys from different epochs cannot be compared. */
  long epoch(long at);

  /** Whether, within an epoch, a key can change other than by rising on a request. */
  boolean drifts();
}
