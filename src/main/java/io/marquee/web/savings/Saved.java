package io.marquee.web.savings;

import io.marquee.agent.AgentReport;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** How much less some edges fetched and wrote than a modelled LRU would have. More is negative. */
record Saved(
    @Schema(example = "1200000000") long originBytes,
    @Schema(
            description = "Of what the LRU would have fetched; null if that is nothing",
            example = "0.12")
        @Nullable Double originRatio,
    @Schema(example = "1200000000") long writtenBytes,
    @Schema(example = "0.12") @Nullable Double writtenRatio) {

  static Saved of(List<AgentReport> reports) {
    long lruFetched = sum(reports, report -> report.savings().lruOriginBytes());
    long lruWritten = sum(reports, report -> report.savings().lruWrittenBytes());
    long fetchedLess = lruFetched - sum(reports, report -> report.savings().originBytes());
    long writtenLess = lruWritten - sum(reports, report -> report.savings().writtenBytes());
    return new Saved(
        fetchedLess, ratio(fetchedLess, lruFetched), writtenLess, ratio(writtenLess, lruWritten));
  }

  /** Stops at the largest long, rather than wrap. */
  static long sum(List<AgentReport> reports, ToLongFunction<AgentReport> count) {
    return reports.stream()
        .mapToLong(count)
        .reduce(0, (sum, each) -> sum + Math.min(each, Long.MAX_VALUE - sum));
  }

  static @Nullable Double ratio(long part, long whole) {
    return whole == 0 ? null : (double) part / (double) whole;
  }
}
