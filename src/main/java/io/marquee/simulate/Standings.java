package io.marquee.simulate;

import io.marquee.simulate.measure.Result;
import io.marquee.simulate.measure.TunedSetting;
import io.marquee.simulate.scenario.TunedGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The results of a run. A policy that is replayed with several settings keeps its best. */
final class Standings {
  /** {@code order} is the setting's place in its policy, which settles ties. */
  private record Entry(int order, String setting, Result result) {}

  private static final Comparator<Entry> BETTER =
      Comparator.<Entry>comparingDouble(entry -> entry.result.hitRatio())
          .thenComparingInt(entry -> -entry.order);

  private final Map<String, Entry[]> byPolicy = new LinkedHashMap<>();

  Standings(Collection<String> policies, int capacities) {
    policies.forEach(policy -> byPolicy.put(policy, new Entry[capacities]));
  }

  /** Takes the result of one setting at the capacity with that index, from any thread. */
  synchronized void add(String setting, int capacity, Result result) {
    Entry[] best = Objects.requireNonNull(byPolicy.get(result.policy()));
    Entry entry = new Entry(TunedGrid.SETTINGS.indexOf(setting), setting, result);
    if (best[capacity] == null || BETTER.compare(entry, best[capacity]) > 0) {
      best[capacity] = entry;
    }
  }

  /** By policy, and within it by capacity. */
  synchronized List<Result> results() {
    return byPolicy.values().stream().flatMap(Arrays::stream).map(Entry::result).toList();
  }

  /** What {@code tuned} chose at each capacity; empty if the run does not have it. */
  synchronized List<TunedSetting> tuned() {
    List<Entry> tuned = entriesOf(TunedGrid.NAME);
    List<Entry> auto = entriesOf(ReplayPlan.AUTO);
    List<TunedSetting> chosen = new ArrayList<>();
    for (int i = 0; i < tuned.size(); i++) {
      Entry best = tuned.get(i);
      chosen.add(
          TunedSetting.of(best.setting, best.result, auto.isEmpty() ? null : auto.get(i).result));
    }
    return chosen;
  }

  private List<Entry> entriesOf(String name) {
    return byPolicy.entrySet().stream()
        .filter(policy -> policy.getKey().strip().equalsIgnoreCase(name))
        .map(policy -> List.of(policy.getValue()))
        .findFirst()
        .orElse(List.of());
  }
}
