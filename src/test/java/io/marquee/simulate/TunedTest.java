package io.marquee.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.input.BadInputException;
import io.marquee.job.Outcome;
import io.marquee.simulate.scenario.PolicySweep;
import io.marquee.simulate.scenario.TunedGrid;
import io.marquee.simulate.trace.TrafficSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class TunedTest {
  @ParameterizedTest
  @ValueSource(strings = {"preplace", "on-demand"})
  void itIsTheFirstBestOfItsGridAtEachCapacity(String mode) {
    String run = "mode: %s\nwarmup: 2h\ncapacity: [3, 20]\npolicy: ".formatted(mode);
    JsonNode each =
        Simulator.run(run + "[\"" + String.join("\", \"", TunedGrid.SETTINGS) + "\"]", drifting());

    JsonNode output = Simulator.run(run + "[tuned, auto]", drifting());

    assertThat(output.get("results")).hasSize(4);
    for (int i = 0; i < 2; i++) {
      JsonNode tuned = output.at("/results/" + i);
      JsonNode best =
          each.get("results")
              .valueStream()
              .filter(result -> result.get("capacity").equals(tuned.get("capacity")))
              .reduce((a, b) -> b.get("hits").asLong() > a.get("hits").asLong() ? b : a)
              .orElseThrow();
      JsonNode chosen = output.at("/runs/0/tuned/" + i);
      assertThat(tuned.get("policy").asString()).isEqualTo("tuned");
      assertThat(tuned.get("hits")).isEqualTo(best.get("hits"));
      assertThat(tuned.get("fills")).isEqualTo(best.get("fills"));
      assertThat(chosen.get("setting")).isEqualTo(best.get("policy"));
      assertThat(chosen.get("autoFewerMisses").asDouble())
          .isCloseTo(1 - misses(output.at("/results/" + (2 + i))) / misses(best), within(1e-12));
    }
  }

  @Test
  void withoutAutoItNamesTheSettingAlone() {
    Outcome outcome = Simulator.outcome("policy: tuned\ncapacity: 3", drifting());

    JsonNode chosen = Simulator.json(outcome).at("/runs/0/tuned/0");
    assertThat(chosen.get("autoHitRatio").isNull()).isTrue();
    assertThat(chosen.get("autoFewerMisses").isNull()).isTrue();
    assertThat(outcome.report().toText())
        .contains("The best of 35 settings", chosen.get("setting").asString());
  }

  @Test
  void itTakesNoOptionsAndCountsAsItsWholeGrid() {
    assertThatThrownBy(() -> Simulator.run("policy: 'tuned:k=3'", drifting()))
        .isInstanceOf(BadInputException.class)
        .hasMessage("tuned takes no options");
    String capacities = IntStream.rangeClosed(1, 32).boxed().toList().toString();
    assertThatThrownBy(() -> Simulator.run("policy: tuned\ncapacity: " + capacities, drifting()))
        .hasMessageContaining("at most 1000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"preplace", "on-demand"})
  void itIsOfferedForAnUnknownPolicy(String mode) {
    assertThatThrownBy(() -> Simulator.run("policy: tunde\nmode: " + mode, drifting()))
        .hasMessageContaining("tuned");
  }

  @Test
  void theManualListsItsGrid() throws IOException {
    List<String> listed =
        Files.readAllLines(Path.of("docs/simulations.md")).stream()
            .dropWhile(line -> !line.equals("### The tuned baseline"))
            .dropWhile(line -> !line.equals("```text"))
            .skip(1)
            .takeWhile(line -> !line.equals("```"))
            .toList();

    assertThat(PolicySweep.expand(listed)).isEqualTo(TunedGrid.SETTINGS);
  }

  private static double misses(JsonNode result) {
    return result.get("requests").asDouble() - result.get("hits").asDouble();
  }

  /** Twelve hours at two nodes, in which the favourites change every hour. */
  private static TrafficSource drifting() {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < 2160; i++) {
      int video = i / 180 + (int) Math.pow(100, random.nextDouble());
      events.add(
          new Event(1000 * Micros.HOUR + i * 20 * Micros.SECOND, "v" + video, "n" + i % 2, 1));
    }
    return Simulator.of(events);
  }
}
