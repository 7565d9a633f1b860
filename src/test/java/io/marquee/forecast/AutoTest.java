package io.marquee.forecast;

import static io.marquee.forecast.Engine.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Ranked;
import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.store.Ranking.Item;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AutoTest {
  private final Random random = new Random(1);
  private final List<Event> events = new ArrayList<>();

  private static long hour(double hour) {
    return START + (long) (hour * Micros.HOUR);
  }

  /** Poisson requests, whose hourly rate is read at the start of each tenth of an hour. */
  private void request(String video, String node, int hours, DoubleUnaryOperator perHour) {
    for (int tenth = 0; tenth < hours * 10; tenth++) {
      double rate = perHour.applyAsDouble(tenth / 10.0);
      for (double t = random.nextExponential() / rate;
          t < 0.1;
          t += random.nextExponential() / rate) {
        events.add(new Event(hour(tenth / 10.0 + t), video, node, 1));
      }
    }
  }

  private List<Event> inOrder() {
    return events.stream().sorted(Comparator.comparingLong(Event::time)).toList();
  }

  private Engine engine(String spec) {
    return new Engine(spec).record(inOrder());
  }

  private static List<String> videos(List<Item> items) {
    return items.stream().map(Item::video).toList();
  }

  private static double scoreOf(String video, List<Item> items) {
    return items.get(videos(items).indexOf(video)).score();
  }

  @Test
  void aRankingHasTheBestOfTheScoresThatItsVideosGetOneByOne() {
    for (int rank = 1; rank <= 700; rank++) {
      double perHour = 30.0 / rank;
      request("v" + rank, "north", 30, hour -> perHour);
      request("v" + rank * 3 % 701, "south", 30, hour -> perHour);
    }
    Popularity popularity = engine("auto").popularity;
    Ranker auto = popularity.ranker("auto");
    int videos = popularity.demand().videoCount(Demand.FLEET);

    for (int scope : new int[] {Demand.FLEET, 0}) {
      List<Double> oneByOne =
          IntStream.range(0, videos)
              .mapToObj(video -> auto.key(scope, video, hour(30), Micros.DAY))
              .sorted(Comparator.reverseOrder())
              .toList();
      // Another horizon comes between, so that nothing is remembered.
      auto.total(scope, hour(30), Micros.HOUR);
      for (int c : new int[] {videos, videos - 1, videos * 5 / 6}) {
        assertThat(auto.top(scope, c, hour(30), Micros.DAY))
            .extracting(Ranked::key)
            .isEqualTo(oneByOne.subList(0, c));
      }
    }
  }

  @Test
  void isSensibleFromTheFirstEvents() {
    assertThat(new Engine("auto").request("a", 0).at(0).get(0).score()).isBetween(0.3, 2.0);
    Engine engine = new Engine("auto").repeat("b", 0, 30).repeat("a", 0, 60).repeat("c", 0, 10);
    assertThat(videos(engine.at(0))).containsExactly("a", "b", "c");
    assertThat(engine.at(0).get(0).score()).isCloseTo(60, withinPercentage(5));
  }

  @Test
  void scoresAreTheRequestsExpectedOverTheHorizon() {
    for (int rank = 1; rank <= 30; rank++) {
      double perHour = 400.0 / rank;
      request("v" + rank, "edge", 80, hour -> perHour);
    }
    Engine engine = engine("auto");
    assertThat(scoreOf("v2", engine.top(null, 5, hour(80)))).isCloseTo(100, withinPercentage(12));
    assertThat(scoreOf("v2", engine.top(null, 5, hour(80), 4 * Micros.HOUR)))
        .isCloseTo(800, withinPercentage(12));
    assertThat(scoreOf("v2", engine.top(null, 5, hour(80), Micros.DAY)))
        .isCloseTo(4800, withinPercentage(12));
  }

  @Test
  void eveningTitlesArriveBeforeTheEvening() {
    for (int i = 0; i < 5; i++) {
      request("evening" + i, "edge", 4 * 24 + 18, hour -> hour % 24 >= 18 ? 120 : 2);
      request("day" + i, "edge", 4 * 24 + 18, hour -> hour % 24 >= 18 ? 10 : 60);
    }
    assertThat(videos(engine("auto").top("edge", 5, hour(4 * 24 + 18))))
        .allMatch(video -> video.startsWith("evening"));
    assertThat(videos(engine("auto:rhythm=off").top("edge", 5, hour(4 * 24 + 18))))
        .allMatch(video -> video.startsWith("day"));
  }

  @Test
  void aSmallNodeBorrowsFromTheFleetAndKeepsItsTaste() {
    for (int rank = 1; rank <= 20; rank++) {
      double perHour = 100.0 / rank;
      request("v" + rank, "city", 24, hour -> perHour);
      request("v" + rank, "village", 24, hour -> perHour / 100);
    }
    request("local", "village", 24, hour -> 4);
    request("breaking", "city", 24, hour -> hour >= 23 ? 300 : 1e-9);

    assertThat(videos(engine("auto").top("village", 2, hour(24))))
        .containsExactlyInAnyOrder("local", "breaking");
    assertThat(videos(engine("auto").top("city", 10, hour(24)))).doesNotContain("local");
    assertThat(videos(engine("auto:pooling=off").top("village", 30, hour(24))))
        .doesNotContain("breaking");
  }

  @Test
  void aBusyNodeIsNotSwayedByAHitThatItPlainlyDoesNotWant() {
    for (int rank = 1; rank <= 10; rank++) {
      events.add(new Event(hour(0), "own" + rank, "edge", 1000 / rank));
    }
    events.add(new Event(hour(0), "elsewhere", "other", 1_000_000));
    assertThat(videos(engine("auto").top("edge", 10, hour(0)))).doesNotContain("elsewhere");
  }

  @Test
  void learnsWhetherToTrustTheLastHourOrTheLastDays() {
    // Both worlds end on a burst for a quiet video. In one bursts last; in the other they do not.
    assertThat(forecastAfterBurst(3)).isGreaterThan(3 * forecastAfterBurst(0.1));
  }

  private double forecastAfterBurst(double burstHours) {
    events.clear();
    for (int i = 0; i < 150; i++) {
      double start = i == 0 ? 71.9 : random.nextInt(140) / 2.0 + 0.4;
      request("v" + i, "edge", 72, hour -> hour >= start && hour < start + burstHours ? 300 : 2);
    }
    return scoreOf("v0", engine("auto").top(null, 150, hour(72)));
  }

  @Test
  void batchesAndShardsChangeNoForecast() {
    for (int rank = 1; rank <= 300; rank++) {
      double perHour = 60.0 / rank;
      request("v" + rank, "n" + rank % 3, 30, hour -> perHour);
      request("v" + rank, "n3", 30, hour -> perHour * hour / 30);
    }
    List<Event> all = inOrder();
    Engine live = new Engine("auto", 3);
    for (int i = 0; i < all.size(); i++) {
      live.record(all.subList(i, i + 1));
      if (i % 1000 == 0) {
        live.top(null, 7, live.popularity.clock() + Micros.DAY);
      }
    }
    Engine backfill = engine("auto");
    assertThat(live.top("n1", 50, hour(30))).isEqualTo(backfill.top("n1", 50, hour(30)));
    assertThat(live.top(null, 50, hour(30), Micros.DAY))
        .isEqualTo(backfill.top(null, 50, hour(30), Micros.DAY));
  }

  @Test
  void aGapOfYearsLeavesFiniteForecastsThatFollowTheNewTraffic() {
    request("old", "edge", 30, hour -> 100);
    request("old", "other", 30, hour -> 100);
    double later = 20 * 365 * 86_400.0;
    Engine engine = engine("auto").repeat("new", later, 50).repeat("new", later + 3600, 50);
    for (String node : new String[] {null, "edge", "other"}) {
      List<Item> items = engine.top(node, 5, Engine.second(later + 3600));
      assertThat(items).allMatch(item -> Double.isFinite(item.score()));
      assertThat(items.get(0).video()).isEqualTo("new");
    }
  }

  @Test
  void liveTrafficAfterAnOldBackfillIsForecastAtItsOwnRate() {
    request("live", "edge", 3, hour -> 400);
    events.add(new Event(START - 3000 * Micros.DAY, "old", "edge", 1));
    Engine engine = engine("auto");
    assertThat(scoreOf("live", engine.top(null, 1, hour(3)))).isCloseTo(200, withinPercentage(25));
    assertThat(scoreOf("live", engine.top(null, 1, hour(3), Micros.DAY)))
        .isCloseTo(9600, withinPercentage(25));
  }

  @Test
  void aStalledPipelineLeavesTheRankingStanding() {
    for (int rank = 1; rank <= 4; rank++) {
      double perHour = 1000.0 / (rank * rank);
      request("v" + rank, "edge", 50, hour -> perHour);
    }
    List<Item> items = engine("auto").top(null, 4, hour(24 * 3000));
    assertThat(videos(items)).containsExactly("v1", "v2", "v3", "v4");
    assertThat(items.get(0).score()).isCloseTo(500, withinPercentage(20));
  }

  @Test
  void dailyCountsAreForecastADayAheadWhateverThePeriod() {
    for (int day = 0; day < 20; day++) {
      for (int rank = 1; rank <= 50; rank++) {
        events.add(new Event(hour(24 * day), "v" + rank, "edge", 60_000 / rank));
      }
    }
    for (Duration period : List.of(Duration.ofMinutes(30), Duration.ofDays(1))) {
      Engine engine = new Engine("auto", Tuning.DEFAULT.withPeriod(period), 1).record(events);
      for (long at : new long[] {hour(24 * 19), hour(24 * 19 + 12), hour(24 * 20)}) {
        assertThat(videos(engine.top(null, 3, at))).containsExactly("v1", "v2", "v3");
        assertThat(scoreOf("v3", engine.top(null, 3, at, Micros.DAY)))
            .isCloseTo(20_000, withinPercentage(10));
      }
    }
  }

  @Test
  void anEventTooLateToLearnFromStillCountsInTheRanking() {
    request("steady", "edge", 10, hour -> 10);
    Engine engine = engine("auto").repeat("backlog", 9 * 3600, 5000);
    assertThat(engine.top(null, 1, hour(10)).get(0).video()).isEqualTo("backlog");
  }

  @Test
  void hugeCountsLeaveTheModelFinite() {
    Engine engine = new Engine("auto");
    for (int period = 0; period < 100; period++) {
      engine.repeat("huge", period * 1800, Event.MAX_COUNT).repeat("tiny", period * 1800, 1);
    }
    assertThat(videos(engine.at(100 * 1800))).containsExactly("huge", "tiny");
    assertThat(engine.at(100 * 1800)).allMatch(item -> Double.isFinite(item.score()));
  }
}
