package io.marquee.forecast;

import io.marquee.forecast.scoreboard.HitsByRank;
import io.marquee.forecast.scoreboard.PeriodResult;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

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
    Set<Long> common = new HashSet<>(parts.get(0).periods().keySet());
    parts.forEach(part -> common.retainAll(part.periods().keySet()));
    for (long start : common) {
      PeriodResult known = periods.get(start);
      merged.put(start, known == null ? PeriodResult.merge(resultsOf(parts, start), depth) : known);
    }
    Map<Long, Scoreboard.EdgeReport> reports = new TreeMap<>();
    for (Part part : parts) {
      part.edge().forEach(report -> reports.merge(report.start(), report, MergedScores::sum));
    }
    return new MergedScores(merged, List.copyOf(reports.values()));
  }

  public Scoreboard board(int c) {
    List<Scoreboard.Period> scored = new ArrayList<>();
    periods.forEach(
        (start, result) -> {
          Traffic total = new Traffic(result.views(), result.bytes());
          if (!total.equals(Traffic.NONE)) {
            scored.add(new Scoreboard.Period(start, total, servedByTop(result, c)));
          }
        });
    return new Scoreboard(scored, edge);
  }

  private static Map<String, Traffic> servedByTop(PeriodResult result, int c) {
    Map<String, Traffic> served = new LinkedHashMap<>();
    result
        .byEstimator()
        .forEach(
            (name, hits) -> {
              HitsByRank byBytes = name.equals(Scoreboard.BEST) ? result.mostBytes() : hits;
              served.put(name, new Traffic(hits.viewsOfTop(c), byBytes.bytesOfTop(c)));
            });
    return served;
  }

  private static List<PeriodResult> resultsOf(List<Part> parts, long start) {
    return parts.stream().map(part -> EncodedResults.resultIn(part.periods(), start)).toList();
  }

  private static Scoreboard.EdgeReport sum(Scoreboard.EdgeReport one, Scoreboard.EdgeReport other) {
    return new Scoreboard.EdgeReport(
        one.start(), one.total().plus(other.total()), one.hits().plus(other.hits()));
  }
}
