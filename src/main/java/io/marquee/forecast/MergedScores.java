package io.marquee.forecast;

import io.marquee.codec.Input;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One scope's scoreboard, merged from those of every {@link Portion}. A closed period never
 * changes, so it is fetched and merged once. Immutable.
 */
public final class MergedScores {
  public static final MergedScores EMPTY = new MergedScores(new TreeMap<>(), List.of());

  /**
   * What one portion has scored.
   *
   * @param periods by their start; those that the asker has already are empty
   */
  public record Part(Map<Long, byte[]> periods, List<Scoreboard.EdgeReport> edge) {}

  private record Entry(double value, long merit, Traffic earned) {}

  private final NavigableMap<Long, PeriodResult> periods;
  private final List<Scoreboard.EdgeReport> edge;

  private MergedScores(NavigableMap<Long, PeriodResult> periods, List<Scoreboard.EdgeReport> edge) {
    this.periods = periods;
    this.edge = edge;
  }

  /** The starts of the periods that need not be fetched again. */
  public Set<Long> known() {
    return Set.copyOf(periods.keySet());
  }

  /** The periods that all the parts have, scored down to rank {@code depth}. */
  public MergedScores updated(List<Part> parts, int depth) {
    NavigableMap<Long, PeriodResult> merged = new TreeMap<>();
    for (Long start : parts.get(0).periods().keySet()) {
      if (parts.stream().allMatch(part -> part.periods().containsKey(start))) {
        PeriodResult known = periods.get(start);
        merged.put(start, known == null ? merge(resultsOf(parts, start), depth) : known);
      }
    }
    Map<Long, Scoreboard.EdgeReport> reports = new TreeMap<>();
    for (Part part : parts) {
      part.edge().forEach(report -> reports.merge(report.start(), report, MergedScores::sum));
    }
    return new MergedScores(merged, List.copyOf(reports.values()));
  }

  public Scoreboard board(int c) {
    return PeriodResult.board(periods, c, edge);
  }

  private static List<PeriodResult> resultsOf(List<Part> parts, long start) {
    return parts.stream()
        .map(part -> Input.of(Objects.requireNonNull(part.periods().get(start))))
        .map(in -> PeriodResult.read(in, true))
        .toList();
  }

  private static PeriodResult merge(List<PeriodResult> results, int depth) {
    Map<String, List<Entry>> byEstimator = new LinkedHashMap<>();
    List<Entry> mostBytes = new ArrayList<>();
    Traffic total = Traffic.NONE;
    for (PeriodResult result : results) {
      total = total.plus(result.total());
      result.mostBytes().byRank(0).forEach(each -> mostBytes.add(new Entry(each.bytes(), 0, each)));
      result
          .byEstimator()
          .forEach(
              (name, earnings) ->
                  byEstimator
                      .computeIfAbsent(name, each -> new ArrayList<>())
                      .addAll(entries(earnings, result.merits().byEstimator().get(name))));
    }
    Map<String, Earnings> merged = new LinkedHashMap<>();
    byEstimator.forEach((name, entries) -> merged.put(name, best(entries, depth)));
    return new PeriodResult(total, merged, best(mostBytes, depth), Merits.none());
  }

  /** The ranking in hindsight has no merits but its views. */
  private static List<Entry> entries(Earnings earnings, long @Nullable [] merits) {
    List<Entry> entries = new ArrayList<>();
    for (Traffic earned : earnings.byRank(merits == null ? 0 : merits.length)) {
      entries.add(
          merits == null
              ? new Entry(earned.views(), 0, earned)
              : new Entry(0, merits[entries.size()], earned));
    }
    return entries;
  }

  private static Earnings best(List<Entry> entries, int depth) {
    Comparator<Entry> order =
        Comparator.comparingDouble(Entry::value).thenComparingLong(Entry::merit);
    return new Earnings(
        entries.stream().sorted(order.reversed()).limit(depth).map(Entry::earned).toList());
  }

  private static Scoreboard.EdgeReport sum(Scoreboard.EdgeReport one, Scoreboard.EdgeReport other) {
    return new Scoreboard.EdgeReport(
        one.start(), one.total().plus(other.total()), one.hits().plus(other.hits()));
  }
}
