package io.marquee.forecast;

import static io.marquee.forecast.Engine.second;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.estimate.Demand;
import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.scoreboard.ScoreHistory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScoreboardTest {
  private static final Map<String, Long> SIZES = Map.of("a", 10L, "b", 100L, "c", 1000L);

  private final Popularity engine = newEngine();

  private static Popularity newEngine() {
    Scoring scoring = new Scoring(10, video -> SIZES.getOrDefault(video, Event.UNKNOWN));
    return new Popularity(List.of("lfu", "lru"), Tuning.DEFAULT, 2, scoring);
  }

  private void request(String video, double second, long count) {
    engine.record(EventBatch.of(List.of(new Event(second(second), video, "edge", count))));
  }

  private void deliver(String video, double second, long count, long bytes, CacheStatus status) {
    Event event = new Event(second(second), video, "edge", count, Event.UNKNOWN, bytes, status);
    engine.record(EventBatch.of(List.of(event)));
  }

  @Test
  void scoresTheRankingAsItStoodWhenThePeriodOpened() {
    request("a", 0, 5);
    request("b", 10, 1);
    request("a", 1800, 2);
    request("b", 1900, 3);
    request("c", 2000, 1);
    request("a", 3899, 1);
    assertThat(engine.scoreboard(0, 1).periods()).as("still within the lateness").isEmpty();

    request("b", 3000, 1);
    request("a", 3900, 1);
    request("a", 3000, 50);

    Scoreboard.Period period = engine.scoreboard(0, 1).periods().get(0);
    assertThat(period.start()).isEqualTo(second(1800));
    assertThat(period.total()).isEqualTo(new Traffic(7, 1420));
    assertThat(period.earned())
        .containsEntry("lfu", new Traffic(2, 20))
        .containsEntry("lru", new Traffic(4, 400))
        .containsEntry("best", new Traffic(4, 1000));
    assertThat(engine.scoreboard(Demand.FLEET, 3).periods().get(0).earned())
        .containsEntry("lfu", new Traffic(6, 420))
        .containsEntry("best", new Traffic(7, 1420));
  }

  @Test
  void aFirstBackfillFillsTheScoreboardAtWhateverMinuteItEnds() {
    for (int minute = 0; minute < 30; minute++) {
      Popularity fresh =
          new Popularity(List.of("lfu"), Tuning.DEFAULT, 2, new Scoring(10, video -> 1));
      fresh.record(
          EventBatch.of(
              IntStream.rangeClosed(0, 1800 + minute)
                  .mapToObj(each -> new Event(second(60 * each), "v" + each % 7, "edge", 1))
                  .toList()));

      assertThat(fresh.scoreboard(0, 5).periods()).as("minute %d", minute).hasSize(48);
    }
  }

  @Test
  void loggedBytesOutrankSizesAndIncludeFoldedRequests() {
    request("a", 0, 1);
    deliver("a", 1800, 1, 7, CacheStatus.MISS);
    deliver("a", 1801, 0, 21, CacheStatus.HIT);
    deliver("b", 1802, 1, 12, CacheStatus.UNKNOWN);
    assertThat(engine.scoreboard(0, 1).edge())
        .containsExactly(
            new Scoreboard.EdgeReport(second(1800), new Traffic(2, 28), new Traffic(1, 21)));

    request("a", 9000, 1);
    deliver("a", 1803, 0, 999, CacheStatus.HIT);

    Scoreboard board = engine.scoreboard(0, 1);
    assertThat(board.periods().get(0).total()).isEqualTo(new Traffic(2, 40));
    assertThat(board.periods().get(0).earned()).containsEntry("lfu", new Traffic(1, 28));
    assertThat(board.edge().get(0).hits())
        .as("a late line is passed over")
        .isEqualTo(new Traffic(1, 21));
  }

  @Test
  void aBackfillEndsWithTheBoardThatLiveTrafficWouldHaveLeft() {
    Random random = new Random(4);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      events.add(new Event(second(i * 100), "v" + random.nextInt(30), "n" + random.nextInt(2), 1));
    }
    events.forEach(event -> engine.record(EventBatch.of(List.of(event))));
    Popularity backfill = newEngine();
    backfill.record(EventBatch.of(events));

    Popularity inParts = newEngine();
    for (int from = 0; from < events.size(); from += 100) {
      EventBatch part = EventBatch.of(events.subList(from, from + 100));
      part.setBackfillEnd(events.get(events.size() - 1).time());
      inParts.record(part);
    }

    assertThat(inParts.scoreboard(1, 5)).isEqualTo(engine.scoreboard(1, 5));
    assertThat(backfill.scoreboard(1, 5)).isEqualTo(engine.scoreboard(1, 5));
    assertThat(backfill.scoreboard(1, 5).periods()).hasSize(ScoreHistory.PERIODS_KEPT);
  }
}
