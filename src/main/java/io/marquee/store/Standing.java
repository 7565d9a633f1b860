package io.marquee.store;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where one video stands.
 *
 * @param rank from 1, or null if it is not among the videos searched
 * @param scores under each estimator; null where that has none for it
 * @param approximate whether the rank compares the video's score with slightly older ones
 */
public record Standing(
    long at,
    @Nullable Integer rank,
    Map<String, @Nullable Double> scores,
    Freshness freshness,
    boolean approximate) {

  public Standing(
      long at, @Nullable Integer rank, Map<String, @Nullable Double> scores, Freshness freshness) {
    this(at, rank, scores, freshness, false);
  }
}
