package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Coldest;
import io.marquee.estimate.Demand;
import io.marquee.estimate.DemandFormat;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The engine that the service and the simulator both run: events in, rankings out, all by event
 * time. How events are cut into batches changes no answer. Not thread-safe, even for reads.
 */
public final class Popularity {
  /** The name of every estimator. */
  public static final List<String> ESTIMATORS = Registry.names();

  private final Demand demand;
  private final Calendar calendar;
  private final Map<String, Ranker> rankers = new LinkedHashMap<>();
  private final List<Auto> learners = new ArrayList<>();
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
    PeriodCounts counts = scoring == null ? null : registry.counts(Calendar.PERIODS_HELD);
    Map<String, Function<Demand, Ranker>> builders = new LinkedHashMap<>();
    specs.forEach(spec -> builders.computeIfAbsent(spec, text -> registry.reserve(new Spec(text))));
    this.demand = registry.newDemand(shards);
    this.calendar = new Calendar(Micros.of(tuning.period()), Micros.of(tuning.lateness()));
    builders.forEach((spec, builder) -> rankers.put(spec, builder.apply(demand)));
    this.scoreKeeper =
        scoring == null || counts == null
            ? null
            : new ScoreKeeper(demand, calendar, counts, rankers, scoring);
    if (scoreKeeper != null) {
      calendar.add(scoreKeeper);
    }
    for (Ranker ranker : rankers.values()) {
      if (ranker instanceof Auto auto) {
        learners.add(auto);
        calendar.add(auto);
      }
    }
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

  /** What each estimator's top {@code c} earned, for a {@code c} within the scoring's depth. */
  public Scoreboard scoreboard(int scope, int c) {
    return scoreKeeper == null ? new Scoreboard(List.of(), List.of()) : scoreKeeper.board(scope, c);
  }

  /**
   * This portion's part of a scoreboard, less the periods that start at the {@code known} times.
   */
  public MergedScores.Part scores(int scope, Set<Long> known) {
    return Objects.requireNonNull(scoreKeeper).part(scope, known);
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
      for (; end < to && batch.time(end) < calendar.nextChange(); end++) {
        clock = Math.max(clock, batch.time(end));
      }
      demand.record(batch, start, end);
      if (scoreKeeper != null) {
        scoreKeeper.deliveries().record(batch, start, end);
      }
      recorded(end - start);
      start = end;
    }
  }

  /** Forgets the {@code count} coldest videos at every node, and returns how many went. */
  public int forgetColdest(int count) {
    BitSet coldest = Coldest.of(demand, count);
    calendar.forget(coldest);
    demand.forget(coldest);
    return coldest.cardinality();
  }

  /**
   * Writes the whole state as one entry. This changes nothing, so rankings may be read meanwhile.
   */
  public void write(Output out) {
    out.putCount(clock);
    DemandFormat.write(out, demand);
    out.putCount(calendar.startOf(1));
    calendar.write(out);
    // Release 0.1.0 reads the entry up to here.
    if (scoreKeeper != null) {
      scoreKeeper.writeDepths(out);
    }
    out.endEntry();
  }

  /**
   * Fills an empty engine from the next entry, which one with the same estimators wrote. Under
   * another period the histories are converted, and learning and scoring start afresh.
   */
  public void read(Input in) {
    clock = in.requireEntry().getCount();
    IntUnaryOperator renumbered = DemandFormat.read(in, demand);
    if (in.getCount() == calendar.startOf(1)) {
      calendar.read(in, renumbered);
      if (scoreKeeper != null) {
        scoreKeeper.readDepths(in);
      }
    }
    if (clock > 0) {
      advanceTo(clock);
    }
  }

  private void advanceTo(long time) {
    if (time >= calendar.nextChange()) {
      calendar.advanceTo(time);
    }
    clock = Math.max(clock, time);
  }

  private void recorded(int events) {
    calendar.countEvents(events);
    learners.forEach(Auto::forgetOutlook);
  }
}
