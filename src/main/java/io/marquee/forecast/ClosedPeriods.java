package io.marquee.forecast;

import io.marquee.forecast.scoreboard.Deliveries;
import io.marquee.forecast.scoreboard.PeriodResult;
import io.marquee.forecast.scoreboard.ScoreHistory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The scores of the periods that had closed by one moment. Reading waits for their scoring. */
record ClosedPeriods(
    CompletableFuture<ScoreHistory> history,
    Deliveries deliveries,
    Scoring scoring,
    long periodMicros) {

  /** The periods that were ranked deeply enough for caches of {@code c} videos. */
  MergedScores.Part part(int scope, int c, Set<Long> known) {
    int depth = scoring.portion().mostOf(Math.min(c, scoring.depth()));
    Map<Long, PeriodResult> byStart = new LinkedHashMap<>();
    PeriodWork.await(history)
        .resultsOf(scope, depth)
        .forEach((period, result) -> byStart.put(period * periodMicros, result));
    return new MergedScores.Part(
        new EncodedResults(byStart, known),
        deliveries.reports(scope).stream().map(this::edgeReport).toList());
  }

  private Scoreboard.EdgeReport edgeReport(Deliveries.Report report) {
    return new Scoreboard.EdgeReport(
        report.period() * periodMicros,
        new Traffic(report.lines(), report.bytes()),
        new Traffic(report.hitLines(), report.hitBytes()));
  }
}
