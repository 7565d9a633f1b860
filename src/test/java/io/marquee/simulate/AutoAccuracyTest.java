package io.marquee.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Globo;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Slow;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What {@code auto} must earn, with one set of defaults. The figures are printed for the docs. */
class AutoAccuracyTest {
  private static final double ALLOWED_SHORTFALL = 0.003;

  /** The bars are what the policy {@code tuned} earns, which takes too long to replay here. */
  @ParameterizedTest
  @CsvSource({
    "globo-regions, merged, 30m, 24h, 0.6713, 0.8976",
    "movietweetings, each, 1d, 14d, 0.2715, 0.5088",
    "umass-youtube-2007-09, each, 30m, 2h, , 0.0543",
    "bilibili-vocaloid.daily, each, 1d, 7d, 0.2288, 0.5821"
  })
  @Slow
  void keepsUpWithTheBestTunedEstimator(
      String trace,
      String edges,
      String period,
      String warmup,
      Double tunedAt20,
      double tunedAt200) {
    double[] earned =
        hitRatios(
            Simulator.run(
                "--- {policy: auto, capacity: [20, 200], edges: %s, period: %s, warmup: %s}"
                    .formatted(edges, period, warmup),
                Simulator.of(Prerequisites.sample("traces/" + trace + ".csv.gz"))));
    if (tunedAt20 != null) {
      assertThat(earned[0]).isGreaterThan(tunedAt20 - ALLOWED_SHORTFALL);
    }
    assertThat(earned[1]).isGreaterThan(tunedAt200 - ALLOWED_SHORTFALL);
  }

  @Test
  @Slow
  void poolingBeatsEveryTunedEstimatorWithACacheForEachNode() {
    double[] earned = onGlobo("--- {policy: auto, capacity: [20, 200], warmup: 24h}");
    assertThat(earned[0]).isGreaterThan(0.672);
    assertThat(earned[1]).isGreaterThan(0.906);
  }

  @Test
  @Tag("experiment")
  void onDemandItMissesNoMoreThanS3Fifo() {
    double[] earned = onGlobo("--- {mode: on-demand, edges: merged, policy: [auto, s3-fifo]}");
    assertThat(earned[0]).isGreaterThanOrEqualTo(earned[1]);
  }

  @Test
  @Slow
  void aSmallVodSystemIsForecastBetterThanByMipd() {
    double[] earned =
        onModel(
            """
            --- {workload: 'vod:days=3,videos=500,requests=300000', warmup: 2d, capacity: 20,
             policy: [auto, 'mipd:k=16|64|128|256|1024']}""");
    assertThat(earned[0]).isGreaterThan(bestFrom(1, earned));
  }

  @Test
  @Tag("experiment")
  void fromTheThirdDayOfVodItIsNearlyPerfectAndBeatsMipdAtEveryK() {
    double[] earned =
        onModel(
            """
            --- {workload: 'vod:days=3', seed: 7, warmup: 2d,
             policy: [auto, perfect, 'mipd:k=4|16|64|128|192|256|456|1024|4096']}""");
    assertThat(earned[0]).isGreaterThan(0.995 * earned[1]).isGreaterThan(bestFrom(2, earned));
  }

  @ParameterizedTest
  @Tag("experiment")
  @CsvSource({"on-demand, 30m", "preplace, 30m", "preplace, 1d"})
  void onCatchUpItIsLevelWithTheExponentialWindowAtItsBest(String mode, String period) {
    double[] earned =
        onModel(
            """
            --- {workload: catch-up, seed: 7, mode: %s, period: %s, warmup: 30d, capacity: 625,
             policy: [auto, 'exp-window:b=0.1|0.25|0.5|1|1.5|2.5|5|20']}"""
                .formatted(mode, period));
    assertThat(earned[0]).isGreaterThanOrEqualTo(bestFrom(1, earned));
  }

  private static double[] onGlobo(String scenario) {
    return hitRatios(Simulator.run(scenario, Simulator.of(Globo.file())));
  }

  private static double[] onModel(String scenario) {
    return hitRatios(Simulator.run(scenario, null));
  }

  private static double bestFrom(int first, double[] hitRatios) {
    return Arrays.stream(hitRatios).skip(first).max().orElseThrow();
  }

  private static double[] hitRatios(JsonNode output) {
    for (JsonNode result : output.get("results")) {
      System.out.printf(
          "%s at %s: %.4f%n",
          result.get("policy").asString(),
          result.get("capacity"),
          result.get("hitRatio").asDouble());
    }
    return Simulator.column(output, "hitRatio");
  }
}
