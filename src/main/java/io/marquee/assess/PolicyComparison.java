package io.marquee.assess;

import io.marquee.input.Spec;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.Sweep;
import io.marquee.simulate.cache.ForecastBudget;
import io.marquee.simulate.cache.OnDemand;
import io.marquee.simulate.measure.ObjectMeter;
import io.marquee.simulate.measure.ObjectSummary;
import io.marquee.simulate.measure.Result;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Ledger;
import io.marquee.simulate.replay.Policy;
import io.marquee.simulate.replay.Stage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replays a log under each option at today's sizes, and under each policy at a range of sizes. */
final class PolicyComparison {
  static final String LRU = "Plain LRU";
  static final String MORE_DISK = "Twice the disk";
  static final String SECOND_REQUEST = "Admit on the second request";
  static final String MODERN = "Best modern policy";
  static final String BEST = "Best possible";
  static final String GUIDED = "Marquee's agent";

  /** W-TinyLFU is left out, as Caffeine's gives another result each time. */
  private static final List<String> MODERN_POLICIES = List.of("s3-fifo", "sieve", "arc");

  private static final String ADMIT = "admit:n=2";
  private static final String BELADY = "belady";
  private static final int CURVE_POINTS = 7;

  /** About half a minute of forecasting. */
  private static final double MAX_TITLES_FORECAST = 10_000_000;

  /** A policy at some sizes, and how it did in all and at each edge. */
  record Trial(String policy, long diskFactor, Result total, List<ObjectMeter.Misses> byEdge) {
    long originBytes() {
      return Objects.requireNonNull(total.upstreamBytes());
    }
  }

  private final Stage stage;
  private final ObjectMeter meter;
  private final MemoryBudget memory;
  private final int cores;
  private final ForecastBudget forecasts = new ForecastBudget(MAX_TITLES_FORECAST);

  PolicyComparison(Stage stage, MemoryBudget memory, int cores) {
    this.stage = stage;
    this.meter = new ObjectMeter(stage);
    this.memory = memory;
    this.cores = cores;
  }

  /** By the option's name, plain LRU first. It is alone if the log does not fill the caches. */
  Map<String, Trial> options(DiskSizes sizes, Progress progress) {
    List<String> policies = new ArrayList<>(List.of("lru"));
    if (sizes.areFilled(1)) {
      policies.addAll(List.of("lru", OnDemand.GUIDED, ADMIT, BELADY));
      policies.addAll(MODERN_POLICIES);
    }
    List<Trial> trials =
        run(policies, i -> i == 1 ? 2 : 1, i -> sizes.times(i == 1 ? 2 : 1), progress);
    Map<String, Trial> options = new LinkedHashMap<>(Map.of(LRU, trials.get(0)));
    if (trials.size() > 1) {
      Comparator<Trial> byOrigin = Comparator.comparingLong(Trial::originBytes);
      options.put(MORE_DISK, trials.get(1));
      options.put(SECOND_REQUEST, trials.get(3));
      options.put(MODERN, Collections.min(trials.subList(5, trials.size()), byOrigin));
      // Belady's admits every miss, and sizes differ, so on rare traffic another does better.
      options.put(BEST, Collections.min(trials.subList(2, trials.size()), byOrigin));
      options.put(GUIDED, trials.get(2));
    }
    return options;
  }

  boolean ranShortOfForecasts() {
    return forecasts.ranShort();
  }

  /** At sizes that halve from {@code largest}, down to one that still holds the largest object. */
  List<Assessment.Curve> curves(double largest, String modern, Progress progress) {
    double smallest = ObjectSummary.smallestUseful(stage);
    long[] sizes =
        IntStream.range(0, CURVE_POINTS)
            .mapToLong(i -> (long) Math.scalb(largest, i + 1 - CURVE_POINTS))
            .filter(size -> (double) size >= smallest && size > 0)
            .toArray();
    List<String> names = List.of(LRU, SECOND_REQUEST, MODERN, BEST);
    List<String> policies =
        Stream.of("lru", ADMIT, modern, BELADY)
            .flatMap(policy -> Collections.nCopies(sizes.length, policy).stream())
            .toList();
    List<Trial> trials =
        run(policies, i -> 1, i -> new Capacity("", sizes[i % sizes.length], true), progress);
    List<Assessment.Curve> curves = new ArrayList<>();
    for (int line = 0; line < names.size() && sizes.length > 1; line++) {
      List<Trial> points = trials.subList(line * sizes.length, (line + 1) * sizes.length);
      curves.add(
          new Assessment.Curve(
              names.get(line),
              points.get(0).policy(),
              sizes,
              points.stream().mapToLong(Trial::originBytes).toArray()));
    }
    return curves;
  }

  private List<Trial> run(
      List<String> policies,
      IntUnaryOperator factors,
      IntFunction<Capacity> capacities,
      Progress progress) {
    Trial[] trials = new Trial[policies.size()];
    Sweep sweep = new Sweep();
    for (int i = 0; i < trials.length; i++) {
      int index = i;
      String spec = policies.get(i);
      Policy policy =
          spec.equals(OnDemand.GUIDED)
              ? OnDemand.guidedWithin(forecasts)
              : OnDemand.parse(new Spec(spec));
      Capacity capacity = capacities.apply(i);
      sweep.add(
          policy.heapBytes(stage, 1) + Ledger.heapBytes(stage),
          part -> {
            Ledger ledger = policy.replay(stage, List.of(capacity), part).get(0);
            trials[index] =
                new Trial(
                    spec,
                    factors.applyAsInt(index),
                    meter.measure("", spec, capacity, ledger),
                    meter.byEdge(ledger));
          });
    }
    sweep.run(cores, memory, (double) stage.trace().heapBytes(), progress);
    return List.of(trials);
  }
}
