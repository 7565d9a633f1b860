package io.marquee.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Slow;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class FillPolicyTest {
  private static final String GLOBO = "traces/globo-regions.csv.gz";

  @Test
  void steadyDemandIsFilledOnceAndOnlyWithinTheBudget() {
    List<Event> events = new ArrayList<>();
    for (long minute = 0; minute < 120; minute++) {
      for (int video = 1; video <= 5; video++) {
        long time = (28_333_350 + minute) * Micros.MINUTE;
        events.add(new Event(time, "v" + video, "edge", 1L << 2 * video));
      }
    }
    JsonNode output =
        Simulator.run(
            "capacity: 4\npolicy: [fill, 'fill:budget=1', 'fill:fill-cost=1000000,horizon=30m']",
            Simulator.of(events));
    assertThat(Simulator.column(output, "fills")).containsExactly(4, 3, 0);
  }

  @Test
  @Tag("experiment")
  void onGloboItSendsAFifthLessUpstreamThanRefillingTheTop() throws IOException {
    assertSavesAFifth(Prerequisites.sample(GLOBO));
  }

  @Test
  @Slow
  void andSoOnGlobosFirstDays(@TempDir Path folder) throws IOException {
    InputStream whole = new GZIPInputStream(Files.newInputStream(Prerequisites.sample(GLOBO)));
    try (BufferedReader rows = new BufferedReader(new InputStreamReader(whole, UTF_8))) {
      List<String> first = rows.lines().limit(300_000).toList();
      assertSavesAFifth(Files.write(folder.resolve("globo.csv"), first));
    }
  }

  private static void assertSavesAFifth(Path trace) throws IOException {
    String scenario = Files.readString(Path.of("examples", "fill-planner.yaml"));
    JsonNode output = Simulator.run(scenario, Simulator.of(trace));
    assertThat(upstream(output, "fill")).isLessThan(0.8 * upstream(output, "lrfu:half-life=1h"));
  }

  private static double upstream(JsonNode output, String policy) {
    return output
        .get("results")
        .valueStream()
        .filter(result -> result.get("policy").asString().equals(policy))
        .mapToDouble(result -> result.get("upstreamRequests").asDouble())
        .findFirst()
        .orElseThrow();
  }
}
