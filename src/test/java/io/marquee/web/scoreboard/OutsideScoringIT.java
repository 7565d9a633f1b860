package io.marquee.web.scoreboard;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.simulate.Simulator;
import io.marquee.testing.Globo;
import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Sends Globo a period at a time, and scores each node's {@code /top} as an operator could. */
class OutsideScoringIT {
  private static final long PERIOD = 30 * Micros.MINUTE;
  private static final int WARM_UP_PERIODS = 48;

  private long requests;
  private long hits;
  private long intervals;
  private long covered;

  @Test
  void theFirstHoursAfterWarmingUp() throws Exception {
    scoreFirst(WARM_UP_PERIODS + 24);
  }

  @Test
  @Tag("experiment")
  void theWholeTrace() throws Exception {
    scoreFirst(Integer.MAX_VALUE);
  }

  private void scoreFirst(int periodCount) throws Exception {
    List<List<Event>> periods =
        Globo.events().stream()
            .collect(groupingBy(event -> event.time() / PERIOD, TreeMap::new, toList()))
            .values()
            .stream()
            .limit(periodCount)
            .toList();
    try (RunningService service = new RunningService(Jar.FULL_SPEED)) {
      for (int i = 0; i < periods.size(); i++) {
        if (i >= WARM_UP_PERIODS) {
          score(service, periods.get(i));
        }
        assertThat(service.post("/events", csv(periods.get(i))).statusCode()).isEqualTo(200);
      }
    }
    List<Event> sent = periods.stream().flatMap(List::stream).toList();
    JsonNode simulated = Simulator.run("--- {policy: auto, warmup: 24h}", Simulator.of(sent));
    double hitRatio = (double) hits / requests;
    double coverage = (double) covered / intervals;
    System.out.printf("hit ratio from outside %.4f, intervals cover %.3f%n", hitRatio, coverage);
    assertThat(hitRatio).isCloseTo(Simulator.column(simulated, "hitRatio")[0], within(1e-9));
    assertThat(coverage).isBetween(0.85, 0.97);
  }

  private void score(RunningService service, List<Event> period) {
    long start = period.get(0).time() / PERIOD * PERIOD;
    Map<String, Map<String, Long>> counts =
        period.stream().collect(groupingBy(Event::node, groupingBy(Event::video, counting())));
    requests += period.size();
    for (String node : service.json("/nodes").findValuesAsString("node")) {
      for (JsonNode item : service.json("/top?c=200&node=" + node + "&at=" + start).get("items")) {
        long count =
            counts.getOrDefault(node, Map.of()).getOrDefault(item.get("video").asString(), 0L);
        hits += count;
        if (item.get("rank").asInt() <= 20) {
          intervals++;
          covered +=
              count >= item.at("/interval/low").asLong()
                      && count <= item.at("/interval/high").asLong()
                  ? 1
                  : 0;
        }
      }
    }
  }

  private static String csv(List<Event> events) {
    return events.stream()
        .map(event -> event.time() + "," + event.video() + "," + event.node())
        .collect(joining("\n", "time,video,node\n", "\n"));
  }
}
