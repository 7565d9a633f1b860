package io.marquee.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.MergedScores;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What merging keeps from one request to the next. Thread-safe. */
public final class MergeCache {
  /** The most that one rank of one ranking takes. */
  private static final int RANK_BYTES = 12;

  private static final int RANKING_BYTES = 128;

  /** Scores may take this part of the state's own limit, beside it. */
  private static final int STATE_PARTS = 8;

  private record Blank(long earliest, Popularity engine) {}

  private final Tuning tuning;
  private final int scoreDepth;
  private final Cache<Optional<String>, MergedScores> scores;
  private final RankTables rankTables;
  private volatile @Nullable Blank blank;

  public MergeCache(Blueprint blueprint) {
    this(blueprint.tuning(), blueprint.scoreDepth(), blueprint.limits().memoryBytes());
  }

  MergeCache(Tuning tuning, int scoreDepth, long stateBytes) {
    this.tuning = tuning;
    this.scoreDepth = scoreDepth;
    this.rankTables = new RankTables(tuning, stateBytes, System::nanoTime);
    // Beside the estimators' rankings, a period has the two best in hindsight.
    long periodBytes =
        (Popularity.ESTIMATORS.size() + 2L) * (RANKING_BYTES + (long) RANK_BYTES * scoreDepth);
    this.scores =
        Caffeine.newBuilder()
            .maximumWeight(stateBytes / STATE_PARTS)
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
  Ranker scorer(String estimator, long earliest) {
    Blank known = blank;
    if (known == null || known.earliest() != earliest) {
      Popularity engine = new Popularity(Popularity.ESTIMATORS, tuning, 1);
      engine.record(EventBatch.of(List.of(new Event(earliest, "first", Event.DEFAULT_NODE, 1))));
      known = new Blank(earliest, engine);
      blank = known;
    }
    return known.engine().ranker(estimator);
  }

  RankTables rankTables() {
    return rankTables;
  }

  /** A scope's scores, brought up to date. {@code fetch} is told which periods it can leave out. */
  public MergedScores scores(
      @Nullable String node, Function<Set<Long>, List<MergedScores.Part>> fetch) {
    Optional<String> scope = Optional.ofNullable(node);
    MergedScores before =
        Objects.requireNonNullElse(scores.getIfPresent(scope), MergedScores.EMPTY);
    MergedScores updated = before.updated(fetch.apply(before.known()), scoreDepth);
    scores.put(scope, updated);
    return updated;
  }
}
