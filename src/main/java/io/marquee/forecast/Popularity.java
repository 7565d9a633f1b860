package io.marquee.forecast;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Estimator;
import io.marquee.estimate.Layout;
import io.marquee.event.EventBatch;
import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The engine that the service and the simulator both run: events in, rankings out, all by event
 * time. Not thread-safe, even for reads.
 */
public final class Popularity {
  /** The name of every estimator. */
  public static final List<String> ESTIMATORS = Registry.names();

  private final Demand demand;
  private final Map<String, Ranker> rankers = new LinkedHashMap<>();
  private long clock;

  /**
   * Makes an empty engine.
   *
   * @param specs the estimators to keep, such as {@code lfu} or {@code mipd:k=456}
   * @throws BadInputException if a spec has an unknown name or a bad option
   */
  public Popularity(List<String> specs, Tuning tuning, int shards) {
    Layout layout = new Layout();
    Registry registry = new Registry(layout, tuning);
    Map<String, Estimator> estimators = new LinkedHashMap<>();
    specs.forEach(spec -> estimators.computeIfAbsent(spec, s -> registry.create(new Spec(s))));
    this.demand = new Demand(layout, new Layout(), shards);
    estimators.forEach((spec, estimator) -> rankers.put(spec, new ExactRanker(demand, estimator)));
  }

  /** For numbering nodes and videos, and reading totals. Record through this class alone. */
  public Demand demand() {
    return demand;
  }

  /** The newest event time so far. */
  public long clock() {
    return clock;
  }

  /** The estimator of one of the specs that this engine was made with. */
  public Ranker ranker(String spec) {
    Ranker ranker = rankers.get(spec);
    if (ranker == null) {
      throw BadInputException.unknown("estimator", spec, rankers.keySet());
    }
    return ranker;
  }

  /** Takes {@code count} requests for a video and a node that {@link #demand()} has numbered. */
  public void record(int node, int video, long time, long count) {
    clock = Math.max(clock, time);
    if (count > 0) {
      demand.record(node, video, time, count);
    }
  }

  public void record(EventBatch batch) {
    record(batch, 0, batch.size());
  }

  /** Takes the rows of a batch from {@code from} up to {@code to}. */
  public void record(EventBatch batch, int from, int to) {
    for (int row = from; row < to; row++) {
      clock = Math.max(clock, batch.time(row));
    }
    demand.record(batch, from, to);
  }
}
