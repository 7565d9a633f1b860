package io.marquee.simulate.objects;

import static io.marquee.simulate.Simulator.column;
import static io.marquee.testing.Logs.line;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.marquee.demo.DemoLog;
import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.simulate.Resources;
import io.marquee.simulate.Simulations;
import io.marquee.simulate.Simulator;
import io.marquee.simulate.cache.OnDemand;
import io.marquee.simulate.scenario.ScenarioReader;
import io.marquee.simulate.trace.TrafficSource;
import io.marquee.testing.IqiyiHls;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ObjectReplayTest {
  @TempDir private Path folder;

  @Test
  void segmentsAreObjectsAndEveryFigureIsInTheirBytes() throws IOException {
    // The cache has room for 300 bytes, so 3.ts pushes out 2.ts but not the fresher 1.ts.
    String log =
        line(0, 1, "/a/1.ts", 100)
            + line(1, 1, "/a/2.ts", 150)
            + line(2, 2, "/a/1.ts", 100)
            + line(3, 1, "/a/3.ts", 200)
            + line(4, 3, "/a/1.ts", 100)
            + line(5, 2, "/a/2.ts", 150);

    JsonNode output = run(log, "capacity: 300B, policy: [lru, admit]");

    assertThat(column(output, "hits")).containsExactly(2, 1);
    assertThat(column(output, "byteHitRatio")).containsExactly(0.25, 0.125);
    assertThat(column(output, "upstreamBytes")).containsExactly(600, 700);
    assertThat(column(output, "writtenBytes")).containsExactly(600, 250);
    assertThat(column(output, "upstreamP95BitsPerSecond")).containsExactly(16, 19);
    assertThat(output.at("/results/0/sampled").isNull()).isTrue();
    assertThat(output.at("/runs/0/objects/count").asInt()).isEqualTo(3);
    assertThat(output.at("/runs/0/videos").asInt()).isEqualTo(1);
  }

  @Test
  void theBilledPercentileDropsTheBusiestTwentiethAndCountsIdleSteps() throws IOException {
    StringBuilder log = new StringBuilder(line(39 * 300, 1, "/last.mp4", 300));
    for (int step = 1; step <= 5; step++) {
      log.append(line(step * 300 - 1, 1, "/" + step + ".mp4", step * 3000));
    }

    // Of 40 steps the two busiest are dropped, and the third has 9,000 bytes in 300 seconds.
    assertThat(column(run(log.toString(), "policy: lru"), "upstreamP95BitsPerSecond"))
        .containsOnly(240);
  }

  @Test
  void aMissFetchesTheWholeObjectHoweverLittleTheViewerTakes() throws IOException {
    String log =
        line(0, 1, "/stated.mp4", 200, 10, "content_length=1000")
            + line(1, 2, "/stated.mp4", 206, 90, "content_range=\"bytes 500-999/1000\"")
            + line(2, 1, "/unstated/1.ts", 30)
            + line(3, 2, "/unstated/1.ts", 70)
            + line(4, 1, "/reached.mp4", 206, 50, "range=bytes=250-");

    JsonNode output = run(log, "capacity: 1GB, policy: lru");

    assertThat(column(output, "upstreamBytes")).containsExactly(1000 + 70 + 300);
    assertThat(column(output, "byteHitRatio")[0]).isCloseTo(160.0 / 250, within(1e-9));
  }

  @Test
  void rangesAreCutIntoSlicesAndALoggedSliceIsOne() throws IOException {
    String ranges =
        line(0, 1, "/a.mp4", 206, 1200, "content_range=\"bytes 900-2499/2500\"")
            + line(1, 2, "/a.mp4", 206, 100, "content_range=\"bytes 1500-1599/2500\"")
            + line(2, 3, "/b.mp4", 200, 10, "content_length=9000");
    JsonNode sliced = run(ranges, "capacity: 1GB, policy: lru, slice: 1kB");
    assertThat(column(sliced, "requests")).containsExactly(5);
    assertThat(column(sliced, "upstreamBytes")).containsExactly(2500 + 1000);

    String logged =
        line(0, 1, "/a.mp4", 200, 1000, "slice=\"bytes 0-999/1500\"")
            + line(0, 1, "/a.mp4", 200, 1500, "slice=\"bytes 1000-1499/1500\"")
            + line(1, 2, "/a.mp4", 206, 100, "range=bytes=1400- slice=\"bytes 1000-1499/1500\"");
    JsonNode output = run(logged, "capacity: 1GB, policy: lru");
    assertThat(column(output, "upstreamBytes")).containsExactly(1500);
    assertThat(column(output, "byteHitRatio")).containsExactly(100.0 / 1600);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          path|1|/a/1.ts?t=1 /a/1.ts?t=2 /exp=1~hmac=2/a/1.ts /0123456789abcdef0,1767225600/a/1.ts http://h/a/1.ts
          path|2|/a.smil/media_w12345_b1_1.ts /a.smil/media_w67890_b1_1.ts /a.smil/media_w67890_b1_2.ts
          path,query|3|/a/1.ts?t=1 /a/1.ts?t=2 /a/1.ts /a/1.ts?t=1
          query:q|2|/a/1.ts?q=1&t=1 /a/1.ts?t=2&q=1 /a/1.ts?q=2
          host|2|http://A/a/1.ts http://a/a/1.ts http://b/a/1.ts
          url|2|/exp=1~hmac=2/a/1.ts /exp=1~hmac=3/a/1.ts
          skip-folder:2|2|/m.ism/x/1.ts /m.ism/y/1.ts /m.ism/y/2.ts
          """)
  void theCacheKeySaysWhichRequestsAreOneObject(String key, int objects, String urls)
      throws IOException {
    String log =
        Arrays.stream(urls.split(" ")).map(url -> line(0, 1, url, 9)).collect(Collectors.joining());

    assertThat(run(log, "cache-key: '" + key + "'").at("/runs/0/objects/count").asInt())
        .isEqualTo(objects);
  }

  @Test
  void aCopyExpiresFromItsFetchAndGoesIdleFromItsLastRequest() throws IOException {
    String log =
        LongStream.of(0, 50, 100, 150, 400)
            .mapToObj(at -> line(at, 1, "/a.mp4", 10))
            .collect(Collectors.joining());
    String lru = "capacity: 1GB, policy: lru, ";

    assertThat(column(run(log, lru + "ttl: 2m"), "hits")).containsExactly(2);
    assertThat(column(run(log, lru + "ttl: 2m"), "writtenBytes")).containsExactly(30);
    assertThat(column(run(log, lru + "inactive: 1m"), "hits")).containsExactly(3);
  }

  @Test
  void lruAndItsCurveAgreeWithANaiveCacheOnAShuffledLog() throws IOException {
    record Request(int second, String node, int object) {
      int size() {
        return 10 + object * 7 % 50;
      }
    }
    Random random = new Random(1);
    List<Request> requests =
        IntStream.range(0, 3000)
            .mapToObj(
                at ->
                    new Request(
                        at, "n" + random.nextInt(2), (int) Math.pow(200, random.nextDouble())))
            .toList();
    List<String> lines = new ArrayList<>();
    requests.forEach(
        each ->
            lines.add(
                line(
                    each.second(),
                    1,
                    "/a/" + each.object() + ".ts",
                    200,
                    each.size(),
                    "node=" + each.node())));
    Collections.shuffle(lines, random);
    String log = String.join("", lines);
    JsonNode curve = run(log, "policy: lru, inactive: 5m").at("/runs/0/objects/lruCurve");

    assertThat(curve.get("capacity")).hasSizeGreaterThan(40);
    for (int point = 0; point < curve.get("capacity").size(); point += 9) {
      long capacity = curve.get("capacity").get(point).asLong();
      long missed = 0;
      Map<String, List<Request>> caches = Map.of("n0", new ArrayList<>(), "n1", new ArrayList<>());
      for (Request request : requests) {
        List<Request> held = caches.get(request.node());
        held.removeIf(old -> request.second() - old.second() > 300);
        missed += held.removeIf(old -> old.object() == request.object()) ? 0 : request.size();
        held.add(request);
        while (held.stream().mapToLong(Request::size).sum() > capacity) {
          held.remove(0);
        }
      }
      assertThat(curve.get("upstreamBytes").get(point).asLong()).isEqualTo(missed);
      assertThat(
              column(
                  run(log, "policy: lru, inactive: 5m, capacity: " + capacity + "B"),
                  "upstreamBytes"))
          .containsExactly(missed);
    }
  }

  @Test
  @Slow
  void everyOnDemandPolicyRunsAndNoneBeatsTheFirstRequests() throws IOException {
    List<String> policies =
        OnDemand.names().stream().filter(name -> !name.equals("perfect")).toList();
    JsonNode output =
        Simulator.run(
            "--- {unit: objects, capacity: 5%, policy: " + policies + "}", Simulator.of(demo(400)));

    double objects = output.at("/runs/0/objects/bytes").asDouble();
    double sent = output.at("/runs/0/objects/sentBytes").asDouble();
    assertThat(output.get("results")).hasSameSizeAs(policies);
    for (JsonNode result : output.get("results")) {
      assertThat(result.get("upstreamBytes").asDouble())
          .as(result.get("policy").asString())
          .isBetween(objects, sent - 1);
      assertThat(result.get("writtenBytes").asLong())
          .isBetween(1L, result.get("upstreamBytes").asLong());
    }
  }

  @Test
  @Slow
  void aLogTooLargeForTheHeapIsSampledAndSaysSoWithItsError() throws IOException {
    TrafficSource log = Simulator.of(demo(12_000));
    String scenario =
        "--- {unit: objects, warmup: 1d, capacity: [48GB, 200GB], policy: [lru, s3-fifo]}";
    JsonNode exact = Simulator.run(scenario, log);
    Resources small = new Resources(run -> log, new MemoryBudget(10 << 20), 1);

    Outcome outcome =
        Simulations.prepare(ScenarioReader.read(scenario.getBytes(UTF_8)), small)
            .run(Progress.NONE);

    JsonNode sampled = Simulator.json(outcome);
    assertThat(outcome.report().toText()).contains("These results are sampled");
    assertThat(sampled.at("/runs/0/requests")).isEqualTo(exact.at("/runs/0/requests"));
    assertThat(exact.at("/runs/0/objects/reportedByteHitRatio").asDouble())
        .isCloseTo(column(exact, "byteHitRatio")[0], within(1e-9));
    for (int i = 0; i < 4; i++) {
      JsonNode result = sampled.get("results").get(i);
      double error = result.at("/sampled/byteHitRatioError").asDouble();
      assertThat(result.at("/sampled/rate").asDouble()).isLessThan(0.35);
      assertThat(error).isBetween(0.001, 0.04);
      assertThat(result.get("byteHitRatio").asDouble())
          .isCloseTo(column(exact, "byteHitRatio")[i], within(error));
    }
  }

  @Test
  void eventsWithSizesAreObjectsThemselves() throws IOException {
    JsonNode output =
        run("time,video,size,count\n1,a,100,3\n2,b,50,1\n", "capacity: 2, policy: lru");

    assertThat(column(output, "hits")).containsExactly(2);
    assertThat(column(output, "writtenBytes")).containsExactly(150);
    assertThat(output.at("/results/0/capacityUnit").asString()).isEqualTo("objects");
  }

  @Test
  void numbersThatASpreadsheetHasRespeltMeanTheSame() throws IOException {
    String header = "time,url,status,bytes,content_length\n";
    JsonNode output =
        run(header + "1,/a.mp4,200.0,\"1,500\",9000.0\n2,/b.mp4,404.0,7,7\n", "policy: lru");

    assertThat(column(output, "upstreamBytes")).containsOnly(9000);
    assertThat(output.at("/runs/0/objects/sentBytes").asLong()).isEqualTo(1500);
  }

  @Test
  void doubtfulSizesAreCalledOut() throws IOException {
    assertThat(run(line(0, 1, "/a.mp4", 206, 9, ""), "").at("/runs/0/warnings/0").asString())
        .contains("log Content-Range");
    String byQuery =
        line(0, 1, "/a/s.ts?n=1", 200, 9, "content_length=9")
            + line(0, 1, "/a/s.ts?n=2", 200, 7, "content_length=7");
    assertThat(run(byQuery, "").at("/runs/0/warnings/0").asString())
        .contains("add it to cache-key");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unit: objects, mode: preplace|on-demand
          unit: objects, workload: vod|workload is for unit videos
          unit: objects, slice: 200|slice must be a size
          unit: objects, sample: 2|sample
          unit: objects, cache-key: cookie|unknown part of a cache key
          unit: objects|shows no bytes
          unit: segments|unknown unit
          slice: 1MB|slice is for unit objects
          ttl: 1h|need mode on-demand
          """)
  void aSettingThatCannotHoldIsRefused(String settings, String message) throws IOException {
    TrafficSource trace =
        Simulator.of(Files.writeString(folder.resolve("a.csv"), "time,video\n1,a\n"));

    assertThatThrownBy(() -> Simulator.run("--- {" + settings + "}", trace))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  @Tag("experiment")
  void lruOnAnHlsLogOfRealArrivalsMatchesTheReference() throws Exception {
    Path log = IqiyiHls.write(folder, "");

    JsonNode output =
        Simulator.run(
            "--- {unit: objects, warmup: 1d, capacity: [100GB, 500GB], policy: lru}",
            Simulator.of(log));

    assertThat(column(output, "byteHitRatio"))
        .containsExactly(new double[] {1 - 0.7509, 1 - 0.5719}, within(0.001));
  }

  private Path demo(int views) throws IOException {
    Path file = folder.resolve("demo.log");
    try (Writer out = Files.newBufferedWriter(file)) {
      new DemoLog(views, 1).writeTo(out);
    }
    return file;
  }

  private JsonNode run(String log, String settings) throws IOException {
    Path file = Files.writeString(folder.resolve("edge.log"), log);
    return Simulator.run("--- {unit: objects, " + settings + "}", Simulator.of(file));
  }
}
