package io.marquee.store;

import io.marquee.estimate.Scale;
import io.marquee.forecast.Interval;
import io.marquee.forecast.Ranker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link Query}: videos, most popular first, as of {@code at}. */
public record Ranking(long at, Scale scale, List<Item> items, Freshness freshness) {
  /**
   * One video. Its score is null if the estimator has none for it; only forecasts have intervals.
   */
  public record Item(String video, @Nullable Double score, @Nullable Interval interval) {
    public Item(String video, @Nullable Double score) {
      this(video, score, null);
    }
  }

  /** The score that an item with this key is given. */
  public static @Nullable Double scoreOf(Ranker ranker, double key, long at) {
    double score = ranker.score(key, at);
    // Adding zero turns -0.0 into 0.0.
    return Double.isNaN(score) ? null : score + 0.0;
  }
}
