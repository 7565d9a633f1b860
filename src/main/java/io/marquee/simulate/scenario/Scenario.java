package io.marquee.simulate.scenario;

import io.marquee.input.BadInputException;
import io.marquee.input.Numbers;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A simulation as it was asked for, its values still text. Whatever is absent has a default, which
 * the workload decides.
 *
 * @param policies specs, with sweeps already written out
 * @param runs variations, each taking from this scenario what it does not set itself
 */
public record Scenario(
    Map<Setting, String> settings,
    List<String> capacities,
    List<String> policies,
    List<Scenario> runs) {
  private static final long DEFAULT_SEED = 1;
  private static final List<Setting> SOURCES =
      List.of(Setting.TRACE, Setting.JOURNAL, Setting.WORKLOAD);

  public @Nullable String get(Setting setting) {
    return settings.get(setting);
  }

  public String get(Setting setting, String fallback) {
    return settings.getOrDefault(setting, fallback);
  }

  /** One of {@code choices}; the first is the default. */
  public String choice(Setting setting, String... choices) {
    String value = get(setting, choices[0]);
    String choice = value.strip().toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(choice)) {
      throw BadInputException.unknown(setting.field(), value, List.of(choices));
    }
    return choice;
  }

  public long seed() {
    String seed = get(Setting.SEED);
    return seed == null
        ? DEFAULT_SEED
        : Numbers.whole("seed", seed, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** The fields that are set, but for the {@code used} ones and the policies. */
  public List<String> fieldsBeyond(Set<Setting> used) {
    List<String> fields = new ArrayList<>();
    settings.keySet().stream()
        .filter(setting -> !used.contains(setting))
        .forEach(setting -> fields.add(setting.field()));
    if (!capacities.isEmpty()) {
      fields.add("capacity");
    }
    return fields;
  }

  /** What this run of {@code whole} sets for itself. That is everything, if it is the whole. */
  public Scenario ownPartIn(Scenario whole) {
    if (whole.runs.isEmpty()) {
      return this;
    }
    Map<Setting, String> own = new EnumMap<>(Setting.class);
    own.putAll(settings);
    own.entrySet().removeAll(whole.settings.entrySet());
    return new Scenario(
        own,
        capacities.equals(whole.capacities) ? List.of() : capacities,
        policies.equals(whole.policies) ? List.of() : policies,
        List.of());
  }

  /** This scenario, with every run, changed in whatever {@code flags} sets. */
  public Scenario overriddenBy(Scenario flags) {
    List<Scenario> changed = new ArrayList<>();
    for (Scenario run : runs) {
      changed.add(run.overriddenBy(flags));
    }
    Scenario merged = flags.over(this);
    return new Scenario(merged.settings, merged.capacities, merged.policies, changed);
  }

  /** The runs, each complete in itself; this scenario alone if it has none. */
  public List<Scenario> resolvedRuns() {
    if (runs.isEmpty()) {
      return List.of(this);
    }
    List<Scenario> resolved = new ArrayList<>();
    for (Scenario run : runs) {
      Scenario merged = run.over(this);
      merged.settings.put(Setting.TITLE, run.get(Setting.TITLE, "Run " + (resolved.size() + 1)));
      merged.settings.compute(Setting.DESCRIPTION, (setting, shared) -> run.get(setting));
      resolved.add(merged);
    }
    return resolved;
  }

  private Scenario over(Scenario base) {
    Map<Setting, String> merged = new EnumMap<>(Setting.class);
    merged.putAll(base.settings);
    // Together they can mean "fit the workload to the trace", which should never come by accident.
    if (SOURCES.stream().anyMatch(settings::containsKey)) {
      SOURCES.forEach(merged::remove);
    }
    merged.putAll(settings);
    return new Scenario(
        merged,
        capacities.isEmpty() ? base.capacities : capacities,
        policies.isEmpty() ? base.policies : policies,
        List.of());
  }
}
