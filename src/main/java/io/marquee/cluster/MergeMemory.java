package io.marquee.cluster;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.MergedScores;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.store.Blueprint;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What merging keeps from one request to the next. Thread-safe. */
final class MergeMemory {
  /** The most that one rank of one ranking takes. */
  private static final int RANK_BYTES = 12;

  private static final int RANKING_BYTES = 128;

  /** Scores may take this part of the state's own limit, beside it. */
  private static final int STATE_PARTS = 8;

  private record Blank(long earliest, Popularity engine) {}

  private final Blueprint blueprint;
  private final Cache<Optional<String>, MergedScores> scores;
  private @Nullable Blank blank;

  MergeMemory(Blueprint blueprint) {
    this.blueprint = blueprint;
    // Beside the estimators' rankings, a period has the two best in hindsight.
    long periodBytes =
        (Popularity.ESTIMATORS.size() + 2L)
            * (RANKING_BYTES + (long) RANK_BYTES * blueprint.scoreDepth());
    this.scores =
        Caffeine.newBuilder()
            .maximumWeight(blueprint.limits().memoryBytes() / STATE_PARTS)
            .<Optional<String>, MergedScores>weigher(
                (scope, kept) ->
                    (int)
                        Math.min(
                            Integer.MAX_VALUE, RANKING_BYTES + kept.known().size() * periodBytes))
            .expireAfterAccess(Duration.ofHours(1))
            .executor(Runnable::run)
            .build();
  }

  /**
   * An estimator that is good only for its scale, its epochs and turning keys into scores. All that
   * those need of the state is the time of the first request.
   */
  synchronized Ranker scorer(String estimator, long earliest) {
    if (blank == null || blank.earliest() != earliest) {
      Popularity engine = new Popularity(Popularity.ESTIMATORS, blueprint.tuning(), 1);
      engine.record(EventBatch.of(List.of(new Event(earliest, "first", Event.DEFAULT_NODE, 1))));
      blank = new Blank(earliest, engine);
    }
    return blank.engine().ranker(estimator);
  }

  /** A scope's scores, brought up to date. {@code fetch} is told which periods it can leave out. */
  MergedScores scores(@Nullable String node, Function<Set<Long>, List<MergedScores.Part>> fetch) {
    Optional<String> scope = Optional.ofNullable(node);
    MergedScores before =
        Objects.requireNonNullElse(scores.getIfPresent(scope), MergedScores.EMPTY);
    MergedScores updated = before.updated(fetch.apply(before.known()), blueprint.scoreDepth());
    scores.put(scope, updated);
    return updated;
  }
}
