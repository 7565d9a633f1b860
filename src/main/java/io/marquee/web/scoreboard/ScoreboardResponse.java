package io.marquee.web.scoreboard;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.marquee.event.Micros;
import io.marquee.forecast.Scoreboard;
import io.marquee.service.AnswerWarnings;
import io.marquee.service.HitRatios;
import io.marquee.store.Backend;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

record ScoreboardResponse(
    @Schema(description = "Null for one cache that serves the whole fleet", example = "edge-1")
        @Nullable String node,
    @Schema(example = "200") int c,
    @Schema(description = "In the periods scored", example = "48210") long requests,
    @Schema(description = "Over the periods scored; highest hit ratio first")
        List<Earned> estimators,
    @Schema(description = "A cache that knew each period's requests") @Nullable Earned best,
    @Schema(description = "What the real cache reported, whatever its size") @Nullable Edge edge,
    @Schema(description = "Oldest first") List<Period> periods,
    List<String> warnings,
    @Schema(description = AnswerWarnings.PARTIAL) @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        boolean partial) {

  private static final String NOTHING_SCORED =
      "Nothing is scored yet: the first score comes when a second period has closed.";

  /** A ratio is null where there was nothing to divide by. */
  record Earned(
      @Schema(example = "auto") String estimator,
      @Schema(example = "0.91") @Nullable Double hitRatio,
      @Schema(example = "0.89") @Nullable Double byteHitRatio) {}

  record Edge(
      @Schema(example = "0.84") @Nullable Double byteHitRatio,
      @Schema(description = "By log lines, so segments and not views", example = "0.87")
          @Nullable Double requestHitRatio,
      @Schema(example = "73000000000") long bytes) {}

  @Schema(name = "ScoredPeriod")
  record Period(
      Instant start,
      @Schema(example = "1004") long requests,
      @Schema(example = "{\"auto\":0.91,\"best\":0.98}") Map<String, @Nullable Double> hitRatios,
      @Schema(example = "{\"auto\":0.89,\"best\":0.98}")
          Map<String, @Nullable Double> byteHitRatios,
      @Schema(example = "0.84") @Nullable Double edgeByteHitRatio) {}

  static ScoreboardResponse of(
      @Nullable String node, int c, Backend.Answer<Scoreboard> answer, List<String> unknown) {
    Scoreboard board = answer.value();
    List<Period> periods =
        board.periods().stream().map(period -> periodOf(period, board.edge())).toList();
    Map<String, HitRatios> ratios = HitRatios.ofEstimators(board.periods());
    HitRatios best = ratios.remove(Scoreboard.BEST);
    List<Earned> estimators = new ArrayList<>();
    ratios.forEach((name, each) -> estimators.add(earned(name, each)));
    estimators.sort(
        Comparator.comparingDouble(each -> -Objects.requireNonNullElse(each.hitRatio(), 0.0)));
    return new ScoreboardResponse(
        node,
        c,
        Math.round(HitRatios.totalOf(board.periods()).views()),
        estimators,
        best == null ? null : earned(Scoreboard.BEST, best),
        edgeOf(board.edge()),
        periods,
        AnswerWarnings.of(answer, periods.isEmpty() ? List.of(NOTHING_SCORED) : List.of(), unknown),
        answer.isPartial());
  }

  private static Period periodOf(Scoreboard.Period period, List<Scoreboard.EdgeReport> reports) {
    Map<String, @Nullable Double> byViews = new LinkedHashMap<>();
    Map<String, @Nullable Double> byBytes = new LinkedHashMap<>();
    HitRatios.ofEstimators(List.of(period))
        .forEach(
            (name, ratios) -> {
              byViews.put(name, ratios.byViews());
              byBytes.put(name, ratios.byBytes());
            });
    Edge edge =
        edgeOf(reports.stream().filter(report -> report.start() == period.start()).toList());
    return new Period(
        Micros.toInstant(period.start()),
        Math.round(period.total().views()),
        byViews,
        byBytes,
        edge == null ? null : edge.byteHitRatio());
  }

  private static @Nullable Edge edgeOf(List<Scoreboard.EdgeReport> reports) {
    HitRatios edge = HitRatios.ofEdge(reports);
    return edge == null
        ? null
        : new Edge(edge.byBytes(), edge.byViews(), Math.round(edge.total().bytes()));
  }

  private static Earned earned(String name, HitRatios ratios) {
    return new Earned(name, ratios.byViews(), ratios.byBytes());
  }
}
