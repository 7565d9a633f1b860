package io.marquee.forecast;

import io.marquee.estimate.CapturedDemand;
import io.marquee.estimate.Demand;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Popularity} as it was at one moment, which any threads may read while events go on being
 * recorded. It must be closed, and not read afterwards.
 */
public final class CapturedEngine implements AutoCloseable {
  private final CapturedDemand demand;
  private final long clock;
  private final Map<String, Function<Demand, Ranker>> rankers;
  private final @Nullable ClosedPeriods scores;

  CapturedEngine(
      CapturedDemand demand,
      long clock,
      Map<String, Function<Demand, Ranker>> rankers,
      @Nullable ClosedPeriods scores) {
    this.demand = demand;
    this.clock = clock;
    this.rankers = rankers;
    this.scores = scores;
  }

  public Demand demand() {
    return demand.demand();
  }

  /** The newest event time. */
  public long clock() {
    return clock;
  }

  /** A new ranker, for one thread. */
  public Ranker ranker(String spec) {
    return Popularity.find(rankers, spec).apply(demand());
  }

  /**
   * This portion's part of a scoreboard for caches of {@code c}, less the {@code known} periods.
   */
  public MergedScores.Part scores(int scope, int c, Set<Long> known) {
    return Objects.requireNonNull(scores).part(scope, c, known);
  }

  @Override
  public void close() {
    demand.close();
  }
}
