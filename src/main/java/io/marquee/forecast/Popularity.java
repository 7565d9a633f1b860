package io.marquee.forecast;

import io.marquee.codec.CapturedState;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.CapturedDemand;
import io.marquee.estimate.Coldest;
import io.marquee.estimate.Demand;
import io.marquee.estimate.DemandFormat;
import io.marquee.estimate.NodeBound;
import io.marquee.estimate.PeriodCounts;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.scoreboard.Deliveries;
import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The engine that the service and the simulator both run: events in, rankings out, all by event
 * time. How events are cut into batches changes no answer. It is for one thread at a time; other
 * threads read a {@link #capture}.
 */
public final class Popularity {
  /** The name of every estimator. */
  public static final List<String> ESTIMATORS = Registry.names();

  private final Demand demand;
  private final PeriodClock periods;
  private final PeriodWork work;
  private final Map<String, RankerSource> rankers = new LinkedHashMap<>();
  private final List<Learner> learners = new ArrayList<>();
  private final @Nullable ScoreKeeper scoreKeeper;
  private long clock;

  /** Makes an empty engine that keeps no scoreboard. */
  public Popularity(List<String> specs, Tuning tuning, int shards) {
    this(specs, tuning, shards, null);
  }

  /**
   * Makes an empty engine.
   *
   * @param specs the estimators to keep, such as {@code lfu} or {@code mipd:k=456}
   * @throws BadInputException if a spec has an unknown name or a bad option
   */
  public Popularity(List<String> specs, Tuning tuning, int shards, @Nullable Scoring scoring) {
    Registry registry = new Registry(tuning, scoring == null ? Portion.WHOLE : scoring.portion());
    PeriodCounts counts = scoring == null ? null : registry.counts(PeriodClock.PERIODS_HELD);
    Map<String, Registry.Builder> builders = new LinkedHashMap<>();
    specs.forEach(spec -> builders.computeIfAbsent(spec, text -> registry.reserve(new Spec(text))));
    this.demand = registry.newDemand(shards);
    this.periods = new PeriodClock(Micros.of(tuning.period()), Micros.of(tuning.lateness()));
    this.work = new PeriodWork(demand);
    builders.forEach((spec, builder) -> rankers.put(spec, builder.build(demand, work)));
    this.scoreKeeper =
        scoring == null || counts == null
            ? null
            : new ScoreKeeper(demand, periods, work, counts, rankers, scoring);
    if (scoreKeeper != null) {
      periods.add(scoreKeeper);
    }
    for (RankerSource ranker : rankers.values()) {
      if (ranker instanceof Learner learner) {
        learners.add(learner);
        periods.add(learner);
      }
    }
    boundNodes(registry.nodeBound());
  }

  /**
   * From now on learning and scoring run on other threads, which changes no answer. {@code
   * whenBroken} is told if an error stops them.
   */
  public void workInBackground(Consumer<Error> whenBroken) {
    work.moveToBackground(whenBroken);
  }

  /** All the time spent on learning and scoring in the background. Thread-safe. */
  public long backgroundNanos() {
    return work.backgroundNanos();
  }

  /** Keeps each node within a bound from now on. The scoreboard still counts all their views. */
  public void boundNodes(NodeBound bound) {
    demand.boundNodes(bound, scoreKeeper == null ? (node, video, row) -> {} : scoreKeeper);
    forgetForecasts();
  }

  /** The engine as it is now, in constant time. */
  public CapturedEngine capture() {
    return new CapturedEngine(
        demand.capture(false),
        clock,
        RankerSource.asOfNow(rankers),
        scoreKeeper == null ? null : scoreKeeper.closedPeriods());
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
    return find(rankers, spec).live();
  }

  static <T> T find(Map<String, T> bySpec, String spec) {
    T found = bySpec.get(spec);
    if (found == null) {
      throw BadInputException.unknown("estimator", spec, bySpec.keySet());
    }
    return found;
  }

  /** What each estimator's top {@code c} earned, for a {@code c} within the scoring's depth. */
  public Scoreboard scoreboard(int scope, int c) {
    MergedScores none = MergedScores.EMPTY;
    return scoreKeeper == null
        ? none.board(c)
        : none.updated(List.of(scoreKeeper.closedPeriods().part(scope, c, Set.of())), c).board(c);
  }

  /**
   * This portion's part of a scoreboard, less the periods that start at the {@code known} times.
   */
  public MergedScores.Part scores(int scope, Set<Long> known) {
    return Objects.requireNonNull(scoreKeeper)
        .closedPeriods()
        .part(scope, Integer.MAX_VALUE, known);
  }

  /** Takes {@code count} requests for a video and a node that {@link #demand()} has numbered. */
  public void record(int node, int video, long time, long count) {
    advanceTo(time);
    if (count > 0) {
      demand.record(node, video, time, count);
    }
    recorded(1);
  }

  public void record(EventBatch batch) {
    record(batch, 0, batch.size());
  }

  /** Takes a slice of a batch. All its slices must be taken, in order. */
  public void record(EventBatch batch, int from, int to) {
    if (scoreKeeper != null && from == 0) {
      scoreKeeper.expect(batch);
    }
    for (int start = from; start < to; ) {
      advanceTo(batch.time(start));
      int end = start + 1;
      for (; end < to && batch.time(end) < periods.nextChange(); end++) {
        clock = Math.max(clock, batch.time(end));
      }
      demand.record(batch, start, end);
      if (scoreKeeper != null) {
        scoreKeeper.recordDeliveries(batch, start, end);
      }
      recorded(end - start);
      start = end;
    }
  }

  /** Whether a batch turns no period and reports no deliveries, so that its end decides nothing. */
  public boolean canJoin(EventBatch batch) {
    for (int row = 0; row < batch.size(); row++) {
      if (batch.time(row) >= periods.nextChange() || Deliveries.isReported(batch, row)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Takes batches that {@link #canJoin}, as if one by one, but with the shards filled in parallel.
   */
  public void recordJoined(List<EventBatch> batches) {
    demand.recordAll(batches);
    for (EventBatch batch : batches) {
      for (int row = 0; row < batch.size(); row++) {
        clock = Math.max(clock, batch.time(row));
      }
      recorded(batch.size());
    }
  }

  /** Whether some rows of a batch would open or close a period. */
  public boolean turnsPeriod(EventBatch batch, int from, int to) {
    for (int row = from; row < to; row++) {
      if (batch.time(row) >= periods.nextChange()) {
        return true;
      }
    }
    return false;
  }

  /** Forgets the {@code count} coldest videos at every node, and returns how many went. */
  public int forgetColdest(int count) {
    BitSet coldest = Coldest.of(demand, count);
    periods.forget(coldest);
    demand.forget(coldest);
    return coldest.cardinality();
  }

  /** Writes the whole state as one entry. */
  public void write(Output out) {
    try (CapturedState state = save()) {
      state.write(out);
    }
  }

  /** What {@link #write} would write now. Writing it waits for learning and scoring to get here. */
  public CapturedState save() {
    long savedClock = clock;
    Consumer<Output> savedPeriods = periods.save();
    CapturedDemand captured = demand.capture(true);
    return CapturedState.of(
        out -> {
          out.putCount(savedClock);
          DemandFormat.write(out, captured.demand());
          // The rest may have to be waited for, and needs no rows.
          captured.close();
          out.putCount(periods.startOf(1));
          savedPeriods.accept(out);
          out.endEntry();
        },
        captured::close);
  }

  /**
   * Fills an empty engine from the next entry, which one with the same estimators wrote. Under
   * another period the histories are converted, and learning and scoring start afresh.
   */
  public void read(Input in) {
    clock = in.requireEntry().getCount();
    IntUnaryOperator renumbered = DemandFormat.read(in, demand);
    if (in.getCount() == periods.startOf(1)) {
      periods.read(in, renumbered);
    }
    if (clock > 0) {
      advanceTo(clock);
    }
  }

  private void advanceTo(long time) {
    if (time >= periods.nextChange()) {
      periods.advanceTo(time);
    }
    clock = Math.max(clock, time);
  }

  private void recorded(int events) {
    periods.countEvents(events);
    forgetForecasts();
  }

  private void forgetForecasts() {
    learners.forEach(learner -> learner.live().forgetForecast());
  }
}
