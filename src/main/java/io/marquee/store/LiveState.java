package io.marquee.store;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
  private final Demand demand;

  /** Writers queue here first, so that a query waits for one batch and not for all of them. */
  private final Lock writerLock = new ReentrantLock();

  private final Lock engineLock = new ReentrantLock(true);

  public LiveState(Tuning tuning, int shards) {
    this.tuning = tuning;
    this.engine = new Popularity(Popularity.ESTIMATORS, tuning, shards);
    this.demand = engine.demand();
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
    return read(
        () -> {
          Ranker ranker = engine.ranker(query.estimator());
          long at = timeOf(query);
          List<Ranking.Item> items = new ArrayList<>();
          for (Ranked entry : ranker.top(scopeOf(query.node()), query.c(), at, horizonOf(query))) {
            double score = ranker.score(entry.key(), at);
            items.add(
                new Ranking.Item(
                    demand.videos().id(entry.video()), Double.isNaN(score) ? null : score));
          }
          return new Ranking(at, ranker.scale(), items);
        });
  }

  /** Every node, by name. */
  public List<NodeSummary> nodes() {
    return read(
        () ->
            IntStream.range(0, demand.nodeCount())
                .mapToObj(this::summary)
                .sorted(Comparator.comparing(NodeSummary::node))
                .toList());
  }

  private NodeSummary summary(int node) {
    Row total = demand.total(node);
    return new NodeSummary(
        demand.nodeName(node),
        total.requests(),
        demand.videoCount(node),
        Micros.toInstant(total.lastTime()));
  }

  private int scopeOf(@Nullable String node) {
    if (node == null || demand.nodeCount() == 0) {
      return Demand.FLEET;
    }
    Integer number = demand.findNode(node);
    if (number == null) {
      throw BadInputException.unknown(
          "node", node, nodes().stream().map(NodeSummary::node).toList());
    }
    return number;
  }

  private long timeOf(Query query) {
    Query.At at = query.at();
    if (at != null && !at.orClock() && at.time() < engine.clock()) {
      throw new BadInputException(
          "at may not precede the newest event, which was at " + Micros.toInstant(engine.clock()));
    }
    return at == null ? engine.clock() : Math.max(at.time(), engine.clock());
  }

  private long horizonOf(Query query) {
    return Micros.of(query.horizon() == null ? tuning.period() : query.horizon());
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
