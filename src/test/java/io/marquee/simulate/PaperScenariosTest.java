package io.marquee.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.job.Outcome;
import io.marquee.simulate.scenario.ScenarioReader;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The scenarios under examples/ still show what docs/papers.md says of each claim. */
class PaperScenariosTest {
  @Test
  void theLongScenariosAreValid() throws IOException {
    for (String paper : List.of("wang", "avramova")) {
      Resources resources = new Resources(run -> null, Simulator.MEMORY, 1);
      assertThat(
              Simulations.prepare(ScenarioReader.read(Files.readAllBytes(file(paper))), resources))
          .isInstanceOf(Series.class);
    }
  }

  @Test
  @Slow
  void benHassine() throws IOException {
    Outcome outcome = Simulator.outcome(Files.readString(file("ben-hassine")), null);
    JsonNode output = Simulator.json(outcome);
    for (String set : List.of("100 random videos", "60 even videos", "50 sharp videos")) {
      double[] des = figures(output, set, "des", "hitRatio");
      assertThat(des).containsExactly(figures(output, set, "basic", "hitRatio"), within(0.001));
      assertBelow(des, figures(output, set, "best", "hitRatio"));
      assertBelow(
          figures(output, set, "des", "replacedPerPeriod"),
          figures(output, set, "basic", "replacedPerPeriod"));
    }
    assertThat(output.at("/runs/0/experts/bestByLoss").toString()).doesNotContain("0.99");
    assertThat(outcome.report().toHtml()).contains("Instantaneous loss", "in each run");
  }

  @Test
  void trialsOfMipdFollowTheTrueConfidenceAndNotTheClaimed() {
    JsonNode points = Simulator.run("workload: confidence:rank=20,trials=600", null).get("results");
    for (JsonNode point : points) {
      // Three standard errors.
      assertThat(point.get("measured").asDouble())
          .isCloseTo(point.get("actual").asDouble(), within(0.062));
    }
    assertThat(points.at("/7/claimed").asDouble() - points.at("/7/measured").asDouble())
        .isGreaterThan(0.3);
  }

  @Test
  @Tag("experiment")
  void wang() throws IOException {
    JsonNode output = Simulator.run(Files.readString(file("wang")), null);
    String five = "MIPD against the other four";
    double[] ranked =
        List.of(
                "lru",
                "lfu",
                "ewma:p=0.1,aging=off",
                "mipd:k=456,padding=oldest",
                "lrfu:half-life=1000s",
                "perfect")
            .stream()
            .mapToDouble(policy -> figures(output, five, policy, "hitRatio")[0])
            .toArray();
    assertThat(ranked).isSorted();
    double[] byK =
        IntStream.of(1, 16, 128, 1024, 4096)
            .mapToDouble(
                k ->
                    figures(
                        output, "The effect of k", "mipd:k=" + k + ",padding=oldest", "hitRatio")[
                        0])
            .toArray();
    assertThat(new double[] {byK[0], byK[1], byK[2]}).isSorted();
    assertThat(new double[] {byK[4], byK[3], byK[2]}).isSorted();
    assertThat(
            output
                .at("/results/0/rankBias")
                .valueStream()
                .mapToDouble(bias -> bias.get("meanBias").asDouble())
                .toArray())
        .hasSize(3)
        .isSorted();
  }

  @Test
  @Tag("experiment")
  void avramova() throws IOException {
    JsonNode output = Simulator.run(Files.readString(file("avramova")), null);
    String sweep = "8 clusters, sweep of B";
    String chosen = "exp-window:b=0.5";
    double[] base = figures(output, sweep, chosen, "hitRatio");
    assertThat(figures(output, sweep, "exp-window:b=2.5", "hitRatio"))
        .containsExactly(base, within(0.005));
    assertBelow(figures(output, sweep, "exp-window:b=0.1", "hitRatio"), base);
    assertThat(figures(output, sweep, "lru", "hitRatio")[0]).isLessThan(base[0]);
    assertThat(figures(output, "10 clusters", chosen, "hitRatio"))
        .containsExactly(base, within(0.02));
    for (String run : List.of("1 cluster", "2 clusters", "10 clusters", "4000 users")) {
      assertBelow(
          figures(output, run, chosen, "hitRatio"),
          figures(output, run + ", perfect", "perfect", "hitRatio"));
    }
    for (String worse : List.of("1 cluster", "2 clusters", "1000 videos a day")) {
      assertBelow(figures(output, worse, chosen, "hitRatio"), base);
    }
    assertBelow(base, figures(output, "4000 users", chosen, "hitRatio"));
    assertThat(figures(output, "4000 users, perfect", "perfect", "hitRatio"))
        .containsExactly(
            figures(output, "8 clusters, perfect", "perfect", "hitRatio"), within(0.005));
  }

  private static Path file(String paper) {
    return Path.of("examples", paper + ".yaml");
  }

  /** A field of one run's policy, at each capacity. */
  private static double[] figures(JsonNode output, String run, String policy, String field) {
    return output
        .get("results")
        .valueStream()
        .filter(result -> result.get("run").asString().equals(run))
        .filter(result -> result.get("policy").asString().equals(policy))
        .mapToDouble(result -> result.get(field).asDouble())
        .toArray();
  }

  private static void assertBelow(double[] lower, double[] higher) {
    assertThat(lower).isNotEmpty().hasSameSizeAs(higher);
    for (int i = 0; i < lower.length; i++) {
      assertThat(lower[i]).isLessThan(higher[i]);
    }
  }
}
