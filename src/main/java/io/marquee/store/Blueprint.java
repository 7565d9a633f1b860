package io.marquee.store;

import io.marquee.forecast.Portion;
import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Views;
import java.time.Duration;

/**
 * The settings that a state is built from.
 *
 * @param scoreDepth the largest cache that the scoreboard scores
 * @param catalogueBytes the heap for listings, and as much again for learned sizes and for
 *     segmented titles
 */
public record Blueprint(
    Tuning tuning,
    int shards,
    int scoreDepth,
    StateLimits limits,
    long catalogueBytes,
    Duration viewIdle,
    int maxViews,
    int maxKeys,
    Duration keyLife) {

  /** An empty state for a portion of the videos, with its share of the limits on those. */
  public Intake newIntake(Portion portion) {
    Catalogue catalogue = new Catalogue(portion.shareOf(catalogueBytes));
    LiveState state =
        new LiveState(
            tuning,
            portion.merged() ? 1 : shards,
            new Scoring(scoreDepth, catalogue.sizes(), portion),
            limits.shareOf(portion));
    return new Intake(state, newViews(portion), catalogue, newKeys());
  }

  public Views newViews(Portion portion) {
    return new Views(viewIdle, (int) portion.shareOf(maxViews));
  }

  public RecentKeys newKeys() {
    return new RecentKeys(maxKeys, keyLife);
  }
}
