package io.marquee.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.simulate.trace.TrafficSource;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Slow;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Figures from independent implementations on public traces: libCacheSim's, for on-demand. */
class ReferenceFiguresTest {
  private static final String GLOBO = "globo-regions.csv.gz";
  private static final String ESTIMATORS =
      """
      policy: [best, lru, lfu, basic, des, 'mipd:k=16|456', 'mipd:k=456,padding=oldest',
        'ewma:p=0.1', 'ewma:p=0.1,aging=off']
      """;

  @Test
  void onDemandMissRatiosOnGlobo() {
    JsonNode output =
        Simulator.run(
            """
            mode: on-demand
            edges: merged
            capacity: [20, 200, 1000]
            policy: [lru, fifo, belady, sieve, s3-fifo, arc]
            """,
            sample(GLOBO));
    String expected =
        """
        .4568 .1257 .0455
        .5284 .1638 .0608
        .2699 .0701 .0267
        .3353 .1035 .0431
        .3328 .0980 .0381
        .3581 .1002 .0382
        """;
    assertThat(Simulator.column(output, "missRatio"))
        .containsExactly(figures(expected), within(0.0001));
  }

  @Test
  @Slow
  void globoMerged() {
    check(
        GLOBO,
        "edges: merged\nwarmup: 24h\ncapacity: [20, 200]\n" + ESTIMATORS,
        1_419_335,
        """
        .6922 .9275  .5196 .8653  .1795 .6109  .6623 .8927  .6619 .8956
        .6713 .8840  .5814 .7311  .0565 .5438  .6638 .8813  .6526 .8587
        """);
  }

  @Test
  @Tag("experiment")
  void globoWithACacheForEachNode() {
    check(
        GLOBO,
        "warmup: 24h\ncapacity: [20, 200]\n" + ESTIMATORS,
        1_419_335,
        """
        .7409 .9918  .5394 .8778  .1824 .6274  .6457 .8792  .6518 .8816
        .6177 .7991  .3443 .7070  .0471 .5738  .6246 .8561  .5072 .7900
        """);
  }

  @Test
  @Slow
  void globoUnderLrfuMergedAndForEachNode() {
    check(
        GLOBO,
        """
        warmup: 24h
        capacity: [20, 200]
        policy: lrfu:half-life=1h
        runs: [{edges: merged}, {edges: each}]
        """,
        1_419_335,
        ".6301 .8951  .6342 .8882");
  }

  @Test
  @Slow
  void movieTweetings() {
    check(
        "movietweetings.csv.gz",
        "period: 1d\nwarmup: 14d\ncapacity: [20, 200]\n" + ESTIMATORS,
        134_046,
        """
        .3090 .7321  .1310 .3934  .1684 .4765  .2591 .4126  .2628 .4488
        .2690 .5072  .2512 .5072  .0035 .0595  .2567 .4882  .0142 .4081
        """);
  }

  @Test
  void umass() {
    check(
        "umass-youtube-2007-09.csv.gz",
        "warmup: 2h\ncapacity: 200\n" + ESTIMATORS,
        16_753,
        ".5657 .0372 .0528 .0390 .0453 .0534 .0534 .0193 .0125 .0031");
  }

  @Test
  void bilibiliDailyCounts() {
    check(
        "bilibili-vocaloid.daily.csv.gz",
        "period: 1d\nwarmup: 7d\ncapacity: [20, 200]\npolicy: [best, lfu, basic, des]",
        97_288_386,
        ".3371 .7143  .1267 .4510  .2288 .5821  .2283 .5811");
  }

  /** The hit ratios are listed by policy, and within it by capacity. */
  private static void check(String trace, String scenario, long scored, String hitRatios) {
    JsonNode output = Simulator.run(scenario, sample(trace));
    assertThat(Simulator.column(output, "requests")).containsOnly(scored);
    assertThat(Simulator.column(output, "hitRatio"))
        .containsExactly(figures(hitRatios), within(0.002));
  }

  private static TrafficSource sample(String name) {
    return Simulator.of(Prerequisites.sample("traces/" + name));
  }

  private static double[] figures(String text) {
    return Arrays.stream(text.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
  }
}
