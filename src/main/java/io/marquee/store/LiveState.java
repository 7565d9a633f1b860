package io.marquee.store;

import io.marquee.estimate.Demand;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Scoreboard;
import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The engine of a running service, for many threads. Batches are applied one after another, so the
 * state depends only on their order. Every call may block: keep them off event loops.
 */
public final class LiveState {
  /** A larger batch lets queries in between its slices, rather than hold them up. */
  private static final int SLICE_EVENTS = 1 << 16;

  private final Tuning tuning;
  private final Popularity engine;
  private final Answers answers;

  /** Writers queue here first, so that a query waits for one batch and not for all of them. */
  private final Lock writerLock = new ReentrantLock();

  private final Lock engineLock = new ReentrantLock(true);

  public LiveState(Tuning tuning, int shards) {
    this(tuning, shards, Scoring.DEFAULT);
  }

  public LiveState(Tuning tuning, int shards, Scoring scoring) {
    this.tuning = tuning;
    this.engine = new Popularity(Popularity.ESTIMATORS, tuning, shards, scoring);
    this.answers = new Answers(engine, tuning);
  }

  public Tuning tuning() {
    return tuning;
  }

  public void apply(EventBatch batch) {
    writerLock.lock();
    try {
      for (int from = 0; from < batch.size(); from += SLICE_EVENTS) {
        engineLock.lock();
        try {
          engine.record(batch, from, Math.min(batch.size(), from + SLICE_EVENTS));
        } finally {
          engineLock.unlock();
        }
      }
    } finally {
      writerLock.unlock();
    }
  }

  /** The newest event time accepted, or zero before the first event. */
  public long clock() {
    return read(engine::clock);
  }

  /**
   * Ranks the videos of a node or the fleet. Before the first event, any node's ranking is empty.
   *
   * @throws BadInputException for an unknown node or estimator, or a time before the clock
   */
  public Ranking top(Query query) {
    return read(() -> answers.top(query));
  }

  /** A video's scores, and its rank if it is in the query's top. */
  public Standing standing(Query query, String video) {
    return read(() -> answers.standing(query, video));
  }

  /** What caches of {@code c} videos earned at a node, or across the fleet for null. */
  public Scoreboard scoreboard(@Nullable String node, int c) {
    return read(() -> answers.scoreboard(node, c));
  }

  /** Every node, by name. */
  public List<NodeSummary> nodes() {
    return read(answers::nodes);
  }

  /** The videos that have been requested at any node. */
  public int videoCount() {
    return read(() -> engine.demand().videoCount(Demand.FLEET));
  }

  /** The demand at a node, or across the fleet for null. */
  public MeasuredDemand measure(@Nullable String node) {
    return read(() -> answers.measure(node));
  }

  private <T> T read(Supplier<T> reading) {
    engineLock.lock();
    try {
      return reading.get();
    } finally {
      engineLock.unlock();
    }
  }
}
