package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Scoreboard;
import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The engine of a running service, for many threads. Batches are applied one after another, so the
 * state depends only on their order. Every call may block: keep them off event loops.
 */
public final class LiveState implements Rankings {
  /** A larger batch lets queries in between its slices, rather than hold them up. */
  private static final int SLICE_EVENTS = 1 << 16;

  /** Forgetting visits every video, so it makes room for many at a time. */
  private static final double SHARE_KEPT = 0.9;

  private final Tuning tuning;
  private final int scoreDepth;

  private final Popularity engine;
  private final Answers answers;

  /** Writers queue here first, so that a query waits for one batch and not for all of them. */
  private final Lock writerLock = new ReentrantLock();

  private final Lock engineLock = new ReentrantLock(true);
  private volatile StateLimits limits;
  private long forgotten;

  public LiveState(Tuning tuning, int shards) {
    this(tuning, shards, Scoring.DEFAULT, StateLimits.NONE);
  }

  public LiveState(Tuning tuning, int shards, Scoring scoring, StateLimits limits) {
    this.tuning = tuning;
    this.scoreDepth = scoring.depth();
    this.limits = limits;
    this.engine = new Popularity(Popularity.ESTIMATORS, tuning, shards, scoring);
    this.answers = new Answers(engine, tuning);
  }

  public Tuning tuning() {
    return tuning;
  }

  int scoreDepth() {
    return scoreDepth;
  }

  public StateLimits limits() {
    return limits;
  }

  /** Changes the bound on the heap, from the next batch on. */
  public void limitMemory(long bytes) {
    StateLimits before = limits;
    limits = new StateLimits(before.nodes(), before.videos(), bytes);
  }

  /** Comes within a lowered bound now. */
  public void trim() {
    writerLock.lock();
    engineLock.lock();
    try {
      keepWithinLimits();
    } finally {
      engineLock.unlock();
      writerLock.unlock();
    }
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

  @Override
  public long clock() {
    return locked(engine::clock);
  }

  @Override
  public Ranking top(Query query) {
    return locked(() -> answers.top(query));
  }

  @Override
  public List<Ranking.Item> items(Query query, Collection<String> videos) {
    return locked(() -> answers.items(query, videos));
  }

  @Override
  public double volume(Query query) {
    return locked(() -> answers.volume(query));
  }

  /** Reads the engine itself, between batches. */
  public <T> T inspect(Function<Popularity, T> reading) {
    return locked(() -> reading.apply(engine));
  }

  @Override
  public Standing standing(Query query, String video) {
    return locked(() -> answers.standing(query, video));
  }

  @Override
  public Scoreboard scoreboard(@Nullable String node, int c) {
    return locked(() -> answers.scoreboard(node, c));
  }

  @Override
  public List<NodeSummary> nodes() {
    return locked(answers::nodes);
  }

  @Override
  public Watermark watermark(@Nullable String node) {
    return locked(() -> answers.watermark(node));
  }

  public int nodeCount() {
    return locked(() -> engine.demand().nodeCount());
  }

  /** The videos that have been requested at any node. */
  public int videoCount() {
    return locked(() -> engine.demand().videoCount(Demand.FLEET));
  }

  @Override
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
      long nodeBytes = demand.totalsBytes();
      double room =
          Math.min(
              (double) limits.videos() / videos,
              (double) limits.videoBytes(nodeBytes) / (double) (demand.memoryBytes() - nodeBytes));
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
