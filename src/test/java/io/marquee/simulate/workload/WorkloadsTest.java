package io.marquee.simulate.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.job.Progress;
import io.marquee.simulate.Simulator;
import io.marquee.simulate.trace.DailyCounts.History;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrueRates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class WorkloadsTest {
  private static final long START = SyntheticTraffic.START;

  @ParameterizedTest
  @ValueSource(strings = {"vod:requests=20000", "catch-up:days=5"})
  void aSeedFixesTheTraffic(String spec) throws IOException {
    assertThat(fingerprint(load(spec, 7)))
        .isEqualTo(fingerprint(load(spec, 7)))
        .isNotEqualTo(fingerprint(load(spec, 8)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"vod:requests=200000,videos=300,days=2", "catch-up:users=50000,rate=20,days=10"})
  void requestsScatterAroundTheTrueRatesAsPoissonCountsDo(String spec) throws IOException {
    Traffic traffic = load(spec, 1);
    Trace trace = traffic.trace();
    double chiSquared = 0;
    int cells = 0;
    for (long from = START; from < trace.time(trace.rows() - 1); from += 4 * Micros.HOUR) {
      long to = from + 4 * Micros.HOUR;
      int[] seen = new int[trace.catalogue().count()];
      IntStream.range(trace.rowAt(from), trace.rowAt(to)).forEach(row -> seen[trace.video(row)]++);
      for (int video = 0; video < seen.length; video++) {
        double expected = traffic.truth().expected(video, from, to);
        assertThat(expected > 0 || seen[video] == 0).isTrue();
        if (expected >= 3) {
          chiSquared += Math.pow(seen[video] - expected, 2) / expected;
          cells++;
        }
      }
    }
    assertThat(cells).isGreaterThan(1_000);
    assertThat(chiSquared / cells).isCloseTo(1, within(0.12));
  }

  @Test
  void vodIsZipfOverADayAndPeaksAtThreeTimes() throws IOException {
    TrueRates rates = load("vod:requests=1000,new=off", 1).truth();
    double[] daily =
        IntStream.range(0, 5_000)
            .mapToDouble(v -> rates.expected(v, START, START + Micros.DAY))
            .toArray();
    assertThat(Arrays.stream(daily).sum()).isCloseTo(1_000, within(1e-6));
    assertThat(daily[0] / daily[199]).isCloseTo(Math.pow(200, 0.8), within(1e-6));
    assertThat(IntStream.range(0, 100).map(video -> peakHour(rates, video)).distinct().count())
        .isEqualTo(3);
  }

  @Test
  void theNewVideosHoldTheirRanksFromTheTwentiethHalfHour() {
    JsonNode biases =
        Simulator.run("workload: vod:requests=5000\npolicy: perfect", null)
            .at("/results/0/rankBias");
    assertThat(biases.valueStream().map(bias -> bias.get("trueRank").asInt()))
        .containsExactly(2, 20, 200);
    for (JsonNode bias : biases) {
      assertThat(bias.get("meanBias").asDouble()).isZero();
      assertThat(bias.get("estimatedRank")).hasSize(27);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.242, 1, 10, 1_480_276.614})
  void aCurveHasHalfItsViewsByTauWhateverItsShape(double alpha) {
    ViewCurve curve = new ViewCurve(8, 3, alpha);
    assertThat(curve.viewsBetween(-1, 3)).isCloseTo(4, within(1e-12));
    assertThat(curve.ageAt(curve.shareBy(11))).isCloseTo(11, within(1e-9));
    double speed = Math.expm1(Math.log(2) / alpha) / 3;
    double slopeAtFive = 8 * alpha * speed * Math.pow(1 + 5 * speed, -alpha - 1);
    assertThat(curve.viewsBetween(4.9995, 5.0005) * 1000).isCloseTo(slopeAtFive, within(1e-6));
  }

  @Test
  void theTailRunsFromAPowerLawToAnExponential() {
    assertThat(new ViewCurve(1, 3, 1).shareBy(9)).isCloseTo(0.75, within(1e-12));
    assertThat(new ViewCurve(1, 3, 1e6).shareBy(9)).isCloseTo(0.875, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8, 10})
  void everyClusteringKeepsThePapersMeans(int clusters) {
    var random = SyntheticTraffic.random(1);
    CurveMix mix = CurveClusters.of(clusters);
    List<ViewCurve> drawn = IntStream.range(0, 100_000).mapToObj(i -> mix.draw(random)).toList();
    assertThat(drawn.stream().mapToDouble(ViewCurve::rho).average().orElseThrow())
        .isCloseTo(0.009, withinPercentage(5));
    assertThat(drawn.stream().mapToDouble(ViewCurve::tau).average().orElseThrow())
        .isCloseTo(14.364, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({"2, 0.8", "25, 1.2", "6, 3"})
  void aFitRecoversItsCurveDespiteMissingDays(double tau, double alpha) {
    CurveFit fit = CurveFit.of(history(new ViewCurve(1e7, tau, alpha)));
    assertThat(fit.curve().rho()).isCloseTo(1e7, withinPercentage(2));
    assertThat(fit.curve().tau()).isCloseTo(tau, withinPercentage(2));
    assertThat(fit.curve().alpha()).isCloseTo(alpha, withinPercentage(5));
  }

  @Test
  void trafficIsDrawnFromTheFits() {
    History history = history(new ViewCurve(50_000, 1, 1e6));
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < history.days().length; i++) {
      events.add(new Event(history.days()[i] * Micros.DAY, "a", "n", history.counts()[i]));
    }
    JsonNode run =
        Simulator.run(
                "workload: catch-up:days=100,rate=20\npolicy: lru\nmode: on-demand",
                Simulator.of(events))
            .at("/runs/0");
    assertThat(run.at("/model/fits/0/tau").asDouble()).isCloseTo(1, withinPercentage(2));
    // A thousand users of a million give each video 50 views, and the last few are cut short.
    assertThat(run.get("requests").asDouble() / run.get("videos").asDouble())
        .isCloseTo(49.3, withinPercentage(2));
  }

  @Test
  void setsAreEvenOrSharpAmongVideosSeenOnMostDays() {
    List<Event> events = new ArrayList<>(List.of(new Event(0, "once", "n", 9_999)));
    for (int day = 0; day < 4; day++) {
      for (int level : new int[] {1, 20, 21, 500}) {
        events.add(new Event(day * Micros.DAY, "flat" + level, "n", level));
      }
      events.add(new Event(day * Micros.DAY, "spike", "n", day == 2 ? 85 : 1));
    }
    assertThat(chosen("sharp:n=1", events)).containsExactly("spike");
    assertThat(chosen("even:n=3", events)).containsExactly("flat20", "flat21", "spike");
    assertThat(chosen("random:n=5", events)).hasSize(5).doesNotContain("once");
  }

  private static List<String> chosen(String set, List<Event> events) {
    Traffic all = Traffic.real(Simulator.trace(events), List.of());
    Trace.Catalogue kept =
        VideoSet.parse(set, 1).select(all, Simulator.MEMORY, Progress.NONE).trace().catalogue();
    return IntStream.range(0, kept.count()).mapToObj(kept::id).toList();
  }

  private static History history(ViewCurve curve) {
    long[] days = LongStream.range(0, 90).filter(day -> day % 7 != 3).toArray();
    return new History(
        days,
        LongStream.of(days).map(day -> Math.round(curve.viewsBetween(day, day + 1))).toArray());
  }

  /** The busiest of the hours 3, 8, 13 and 20. */
  private static int peakHour(TrueRates rates, int video) {
    return IntStream.of(3, 8, 13, 20)
        .boxed()
        .max(
            Comparator.comparingDouble(
                hour ->
                    rates.expected(
                        video, START + hour * Micros.HOUR, START + (hour + 1) * Micros.HOUR)))
        .orElseThrow();
  }

  private static Traffic load(String spec, long seed) throws IOException {
    return Workloads.parse(spec, seed, null).load(Simulator.MEMORY, Progress.NONE);
  }

  private static long fingerprint(Traffic traffic) {
    Trace trace = traffic.trace();
    return IntStream.range(0, trace.rows())
        .mapToLong(row -> trace.time(row) * trace.video(row))
        .sum();
  }
}
