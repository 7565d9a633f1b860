package io.marquee.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.estimate.Demand;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the tables of docs/worked-forecast.md to the real estimators. */
class WorkedForecastTest {
  private static final List<String> VIDEOS = List.of("sintel", "bunny");
  private static final long HORIZON_MICROS = 30 * Micros.MINUTE;

  /**
   * Half of the last digit that the page prints, and a little for a value that lies on the half.
   */
  private static final double ROUNDING = 0.000_501;

  @Test
  void lrfuAndMipdGiveTheScoresShown() throws IOException {
    for (List<String> row : table("| Video | Sum |")) {
      assertThat(score("lrfu:half-life=15m", requests(), row.get(0))).isEqualTo(number(row, 2));
    }
    for (List<String> row : table("| Video | Sum in minutes |")) {
      assertThat(score("mipd:k=3", requests(), row.get(0))).isEqualTo(number(row, 2));
    }
  }

  @Test
  void eachGuessIsAFadingCountOverTheSumOfThemPlusOne() throws IOException {
    for (List<String> row : table("| Guess |")) {
      for (int i = 0; i < VIDEOS.size(); i++) {
        assertThat(count(row, requests(), VIDEOS.get(i)))
            .isCloseTo(number(row, 2 + i), within(ROUNDING));
        assertThat(guess(row, requests(), VIDEOS.get(i)))
            .isCloseTo(number(row, 4 + i), within(ROUNDING));
      }
    }
  }

  @Test
  void autoIsTheBlendTimesTheVolume() throws IOException {
    for (List<String> row : table("| Video | Blended share |")) {
      double forecast = score("auto", requests(), row.get(0));
      assertThat(forecast).isCloseTo(number(row, 3), within(10 * ROUNDING));
      assertThat(forecast / number(row, 2)).isCloseTo(number(row, 1), within(ROUNDING));
      assertThat(blend(requests(), row.get(0))).isCloseTo(number(row, 1), within(2 * ROUNDING));
    }
  }

  /** Many sets of weights would fit the page's own two videos. */
  @Test
  void theWeightsShownGiveAutosForecastForOtherRequestsToo() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      List<Event> events = new ArrayList<>(List.of(request("sintel", "10:00")));
      for (String video : List.of("sintel", "sintel", "bunny", "bunny")) {
        events.add(request(video, "10:" + (10 + random.nextInt(20))));
      }
      events.add(request("bunny", "10:30"));
      assertThat(score("auto", events, "sintel") / events.size())
          .isCloseTo(blend(events, "sintel"), within(2 * ROUNDING));
    }
  }

  private static double blend(List<Event> events, String video) throws IOException {
    return table("| Guess |").stream()
        .mapToDouble(row -> number(row, 6) * guess(row, events, video))
        .sum();
  }

  private static double guess(List<String> row, List<Event> events, String video) {
    double all = VIDEOS.stream().mapToDouble(each -> count(row, events, each)).sum();
    return count(row, events, video) / (all + 1);
  }

  private static double count(List<String> row, List<Event> events, String video) {
    String halfLife = row.get(1);
    return score(halfLife.equals("none") ? "lfu" : "lrfu:half-life=" + halfLife, events, video);
  }

  private static double score(String spec, List<Event> events, String video) {
    Popularity engine = new Popularity(List.of(spec), Tuning.DEFAULT, 1);
    engine.record(EventBatch.of(events));
    long now = request(video, "10:30").time();
    Ranker ranker = engine.ranker(spec);
    return ranker.top(Demand.FLEET, VIDEOS.size(), now, HORIZON_MICROS).stream()
        .filter(ranked -> engine.demand().videos().id(ranked.video()).equals(video))
        .mapToDouble(ranked -> ranker.score(ranked.key(), now))
        .findFirst()
        .orElseThrow();
  }

  private static List<Event> requests() throws IOException {
    List<Event> events = new ArrayList<>();
    for (List<String> row : table("| Video | Requested at |")) {
      Stream.of(row.get(1).split(", ")).forEach(time -> events.add(request(row.get(0), time)));
    }
    return events;
  }

  private static Event request(String video, String time) {
    return new Event(Micros.of(Instant.parse("2026-01-01T" + time + ":00Z")), video, "edge", 1);
  }

  /** The rows of the table whose header starts so. */
  private static List<List<String>> table(String header) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(Path.of("docs/worked-forecast.md")).stream()
            .dropWhile(line -> !line.startsWith(header))
            .skip(2)
            .takeWhile(line -> line.startsWith("|"))
            .map(line -> Stream.of(line.substring(1).split("\\|")).map(String::strip).toList())
            .toList();
    assertThat(rows).as(header).hasSizeGreaterThan(1);
    return rows;
  }

  private static double number(List<String> row, int column) {
    return Double.parseDouble(row.get(column));
  }
}
