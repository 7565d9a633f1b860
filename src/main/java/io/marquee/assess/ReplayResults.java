package io.marquee.assess;

import io.marquee.event.Micros;
import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.report.Figures;
import io.marquee.simulate.measure.LruCurve;
import io.marquee.simulate.measure.ObjectMeter;
import io.marquee.simulate.measure.Result;
import io.marquee.simulate.replay.Edges;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.TrafficTotals;
import io.marquee.simulate.trace.Transfers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The figures that come of replaying a log, before they are put in words. */
final class ReplayResults {
  private static final double MONTH_MICROS = 30.0 * Micros.DAY;

  /** Periods only cut the warm-up and the plot over time, which should have at least this many. */
  private static final int MIN_PERIODS = 48;

  private static final List<Long> PERIODS =
      List.of(Micros.HOUR, 5 * Micros.MINUTE, Micros.MINUTE, 10 * Micros.SECOND);

  final Stage stage;
  final TrafficTotals totals;
  final DiskSizes sizes;
  final Map<String, PolicyComparison.Trial> trials;
  final List<Assessment.Curve> curves;
  private final PolicyComparison comparison;
  private final List<TrafficTotals.Sum> scored;
  private final AssessOptions.@Nullable Price price;

  ReplayResults(
      Trace trace, AssessOptions options, MemoryBudget memory, int cores, Progress progress) {
    totals = Objects.requireNonNull(trace.transfers()).totals();
    stage = new Stage(trace, Edges.each(trace), periods(trace, options.warmup()), null);
    price = options.price();
    scored =
        IntStream.range(0, stage.edges().count())
            .mapToObj(edge -> totals.since(edge, scoredFromMicros()))
            .toList();
    sizes =
        new DiskSizes(new LruCurve(stage, progress.part(0, 0.1)), scored, options.capacityBytes());
    comparison = new PolicyComparison(stage, memory, cores);
    trials = comparison.options(sizes, progress.part(0.1, 0.6));
    PolicyComparison.Trial modern = trials.get(PolicyComparison.MODERN);
    curves =
        modern == null
            ? List.of()
            : comparison.curves(sizes.typicalWarmBytes(), modern.policy(), progress.part(0.6, 1));
  }

  boolean isTooShort() {
    return !sizes.areFilled(1);
  }

  long scoredFromMicros() {
    return Math.max(stage.periods().scoredFrom(), totals.firstMicros());
  }

  long scoredMicros() {
    return totals.lastMicros() - scoredFromMicros();
  }

  double largestObjectBytes() {
    return (double) Arrays.stream(stage.trace().catalogue().sizes()).max().orElse(0);
  }

  Result lru() {
    return lruTrial().total();
  }

  @Nullable Double reportedByteHitRatio() {
    return totals.since(TrafficTotals.FLEET, scoredFromMicros()).reportedByteHitRatio();
  }

  List<Assessment.Option> options() {
    if (isTooShort()) {
      return List.of();
    }
    List<Assessment.Option> options = new ArrayList<>();
    for (Map.Entry<String, PolicyComparison.Trial> option : trials.entrySet()) {
      PolicyComparison.Trial trial = option.getValue();
      Result total = trial.total();
      options.add(
          new Assessment.Option(
              option.getKey(),
              trial.policy(),
              (double) trial.diskFactor(),
              Objects.requireNonNull(total.byteHitRatio()),
              trial.originBytes(),
              saving((double) trial.originBytes(), (double) lruTrial().originBytes()),
              Objects.requireNonNull(total.writtenBytes()),
              Objects.requireNonNull(total.upstreamP95BitsPerSecond()),
              monthlyCost(trial.originBytes())));
    }
    return options;
  }

  Assessment.@Nullable Guided guided() {
    PolicyComparison.Trial trial = trials.get(PolicyComparison.GUIDED);
    if (trial == null) {
      return null;
    }
    double saving = saving((double) trial.originBytes(), (double) lruTrial().originBytes());
    double factor = saving > 0 ? sizes.factorToSave(saving) : 1;
    long controls = Objects.requireNonNull(trial.total().controlRequests());
    return new Assessment.Guided(
        saving,
        factor - 1,
        Math.round((factor - 1) * (double) sizes.totalBytes()),
        !sizes.areFilled(factor),
        (double) controls / (double) Math.max(1, trial.total().upstreamRequests()),
        shortcuts());
  }

  /** What the agent would have, but its replay did without. */
  private List<String> shortcuts() {
    List<String> shortcuts = new ArrayList<>();
    if (stage.sampleRate() < 1) {
      shortcuts.add("saw only %s of the objects".formatted(Figures.percent(stage.sampleRate())));
    }
    Transfers transfers = Objects.requireNonNull(stage.trace().transfers());
    double viewRate = Objects.requireNonNull(transfers.titles()).viewRate();
    if (viewRate < 1) {
      shortcuts.add("forecast from %s of the views".formatted(Figures.percent(viewRate)));
    }
    if (comparison.ranShortOfForecasts()) {
      shortcuts.add("renewed its forecasts less often");
    }
    return shortcuts;
  }

  /** The busiest first. */
  List<Assessment.Edge> edges() {
    return IntStream.range(0, scored.size())
        .mapToObj(this::edge)
        .sorted(Comparator.comparingLong(Assessment.Edge::sentBytes).reversed())
        .toList();
  }

  private Assessment.Edge edge(int edge) {
    ObjectMeter.Misses lru = lruTrial().byEdge().get(edge);
    boolean filled = sizes.isFilled(edge, 1);
    Map<String, Double> savings = new LinkedHashMap<>();
    trials.forEach(
        (name, trial) ->
            savings.put(name, saving(trial.byEdge().get(edge).originBytes(), lru.originBytes())));
    savings.remove(PolicyComparison.LRU);
    return new Assessment.Edge(
        stage.trace().nodeNames().get(edge),
        Math.round(scored.get(edge).bytes()),
        sizes.at(edge),
        filled,
        scored.get(edge).reportedByteHitRatio(),
        ObjectMeter.hitRatio(lru.sentBytes(), scored.get(edge).bytes()),
        Math.round(lru.originBytes()),
        filled ? savings : Map.of());
  }

  /** Less than a day says nothing of a month. */
  private @Nullable Double monthlyCost(long originBytes) {
    return price == null || scoredMicros() < Micros.DAY
        ? null
        : price.of((double) originBytes) * MONTH_MICROS / (double) scoredMicros();
  }

  private PolicyComparison.Trial lruTrial() {
    return Objects.requireNonNull(trials.get(PolicyComparison.LRU));
  }

  private static double saving(double originBytes, double underLru) {
    return underLru == 0 ? 0 : 1 - originBytes / underLru;
  }

  /** Unless told otherwise, the first half of the requests warms the caches up. */
  private static Periods periods(Trace trace, @Nullable Duration warmup) {
    long first = trace.time(0);
    long middle = trace.time(trace.rows() / 2);
    long span = 2 * (trace.time(trace.rows() - 1) - middle);
    long length =
        PERIODS.stream()
            .filter(each -> span / each >= MIN_PERIODS)
            .findFirst()
            .orElse(Micros.SECOND);
    Periods periods =
        new Periods(
            trace, length, warmup == null ? middle - first / length * length : Micros.of(warmup));
    if (periods.firstScored() == periods.count()) {
      throw new BadInputException("the warm-up leaves no request to score; shorten it");
    }
    return periods;
  }
}
