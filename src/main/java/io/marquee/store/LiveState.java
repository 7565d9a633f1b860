package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Scoreboard;
import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import java.time.Duration;
import java.util.Collection;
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

  /** Forgetting visits every video, so it makes room for many at a time. */
  private static final double SHARE_KEPT = 0.9;

  private final Tuning tuning;
  private final StateLimits limits;
  private final Popularity engine;
  private final Answers answers;

  /** Writers queue here first, so that a query waits for one batch and not for all of them. */
  private final Lock writerLock = new ReentrantLock();

  private final Lock engineLock = new ReentrantLock(true);
  private long forgotten;

  public LiveState(Tuning tuning, int shards) {
    this(tuning, shards, Scoring.DEFAULT, StateLimits.NONE);
  }

  public LiveState(Tuning tuning, int shards, Scoring scoring, StateLimits limits) {
    this.tuning = tuning;
    this.limits = limits;
    this.engine = new Popularity(Popularity.ESTIMATORS, tuning, shards, scoring);
    this.answers = new Answers(engine, tuning);
  }

  public Tuning tuning() {
    return tuning;
  }

  public StateLimits limits() {
    return limits;
  }

  public void apply(EventBatch batch) {
    writerLock.lock();
    try {
      for (int from = 0; from < batch.size(); from += SLICE_EVENTS) {
        engineLock.lock();
        try {
          engine.record(batch, from, Math.min(batch.size(), from + SLICE_EVENTS));
          keepWithinLimits();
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
    return locked(engine::clock);
  }

  /**
   * Ranks the videos of a node or the fleet. Before the first event, any node's ranking is empty.
   *
   * @throws BadInputException for an unknown node or estimator, or a time before the clock
   */
  public Ranking top(Query query) {
    return locked(() -> answers.top(query));
  }

  /** What {@code auto} expects for the top {@code c} videos, and for those in {@code also}. */
  public Forecasts forecast(
      @Nullable String node, Duration horizon, int c, Collection<String> also) {
    return locked(() -> answers.forecast(new Query(node, "auto", c, null, horizon), also));
  }

  /** A video's scores, and its rank if it is in the query's top. */
  public Standing standing(Query query, String video) {
    return locked(() -> answers.standing(query, video));
  }

  /** What caches of {@code c} videos earned at a node, or across the fleet for null. */
  public Scoreboard scoreboard(@Nullable String node, int c) {
    return locked(() -> answers.scoreboard(node, c));
  }

  /** Every node, by name. */
  public List<NodeSummary> nodes() {
    return locked(answers::nodes);
  }

  /** The videos that have been requested at any node. */
  public int videoCount() {
    return locked(() -> engine.demand().videoCount(Demand.FLEET));
  }

  /** The demand at a node, or across the fleet for null. */
  public MeasuredDemand measure(@Nullable String node) {
    return locked(() -> answers.measure(node));
  }

  /** The heap that the state takes, by its own estimate. */
  public long memoryBytes() {
    return locked(() -> engine.demand().memoryBytes());
  }

  /** The videos forgotten to keep within the limits, since the start. */
  public long forgottenVideos() {
    return locked(() -> forgotten);
  }

  /** Holds up batches, but not queries: those change nothing that is written. */
  void write(Output out) {
    writerLock.lock();
    try {
      engine.write(out);
    } finally {
      writerLock.unlock();
    }
  }

  void read(Input in) {
    engineLock.lock();
    try {
      engine.read(in);
      keepWithinLimits();
    } finally {
      engineLock.unlock();
    }
  }

  private void keepWithinLimits() {
    Demand demand = engine.demand();
    while (demand.videoCount(Demand.FLEET) > 0) {
      int videos = demand.videoCount(Demand.FLEET);
      double room =
          Math.min(
              (double) limits.videos() / videos,
              (double) limits.memoryBytes() / (double) demand.memoryBytes());
      if (room >= 1) {
        return;
      }
      forgotten +=
          engine.forgetColdest(
              videos - (int) Math.min(videos - 1, Math.ceil(videos * room * SHARE_KEPT)));
    }
  }

  private <T> T locked(Supplier<T> reading) {
    engineLock.lock();
    try {
      return reading.get();
    } finally {
      engineLock.unlock();
    }
  }
}
