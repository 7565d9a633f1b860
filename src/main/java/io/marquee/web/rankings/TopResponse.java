package io.marquee.web.rankings;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.marquee.event.Micros;
import io.marquee.forecast.Interval;
import io.marquee.service.AnswerWarnings;
import io.marquee.store.Backend;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

record TopResponse(
    @Schema(description = "Null for the whole fleet", example = "edge-1") @Nullable String node,
    @Schema(example = "auto") String estimator,
    @Schema(example = "2026-01-02T03:04:05Z") Instant at,
    @Schema(example = "expected requests") String scoreUnit,
    @Schema(allowableValues = {"descending", "ascending"}) String scoreOrder,
    List<Item> items,
    List<String> warnings,
    @Schema(description = AnswerWarnings.PARTIAL) @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        boolean partial) {

  @Schema(name = "TopItem")
  record Item(
      @Schema(example = "1") int rank,
      @Schema(example = "film-42") String video,
      @Schema(example = "118.5") @Nullable Double score,
      @Schema(
              description = "Under auto: where the requests will fall nine times in ten",
              example = "{\"low\":84,\"high\":157}")
          @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable Interval interval) {}

  static TopResponse of(
      Query query, Backend.Answer<Ranking> answer, AnswerWarnings warnings, List<String> unknown) {
    Ranking ranking = answer.value();
    List<Item> items = new ArrayList<>();
    for (Ranking.Item item : ranking.items()) {
      items.add(new Item(items.size() + 1, item.video(), item.score(), item.interval()));
    }
    return new TopResponse(
        query.node(),
        query.estimator(),
        Micros.toInstant(ranking.at()),
        ranking.scale().unit(),
        ranking.scale().ascending() ? "ascending" : "descending",
        items,
        AnswerWarnings.of(answer, warnings.aboutRanking(ranking.freshness()), unknown),
        answer.isPartial());
  }
}
