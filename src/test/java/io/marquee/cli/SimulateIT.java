package io.marquee.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.simulate.TraceFiles;
import io.marquee.testing.Jar;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SimulateIT {
  @TempDir Path folder;

  @Test
  void flagsGiveJsonWithEachPolicyAsItWasTyped() throws Exception {
    Path trace = folder.resolve("abc.oracleGeneral.bin");
    try (OutputStream out = Files.newOutputStream(trace)) {
      for (int i = 0; i < 6; i++) {
        TraceFiles.writeRecord(out, i, i % 3, 100);
      }
    }
    Jar.Outcome outcome =
        Jar.run(
            "simulate",
            "--trace",
            trace.toString(),
            "--mode",
            "on-demand",
            "--capacity",
            "2,300B",
            "--policy",
            "LRU",
            "--policy",
            "belady",
            "--json");
    JsonNode results = JsonMapper.shared().readTree(outcome.out()).get("results");
    assertThat(
            results
                .valueStream()
                .map(
                    r ->
                        r.get("policy").asString() + " " + r.get("capacity") + " " + r.get("hits")))
        .containsExactly("LRU 2 0", "LRU 300 3", "belady 2 2", "belady 300 3");
  }

  @Test
  void aScenarioFindsItsTraceBesideItAndWritesAReport() throws Exception {
    Files.writeString(folder.resolve("day.txt"), "time,video\n1700000000,a\n1700003600,a\n");
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"), "title: <b>Mine\ntrace: day.txt\nformat: csv\npolicy: lru\n");
    Path report = folder.resolve("report.html");
    Jar.Outcome outcome =
        Jar.run("simulate", scenario.toString(), "--policy", "lfu", "--report", report.toString());
    assertThat(outcome.out()).containsPattern("lfu +200 +0.5000");
    assertThat(report).content().contains("<h1>&lt;b&gt;Mine</h1>", "data-plot", "uPlot");
  }

  @Test
  void badInputIsOneLineAndExitCodeTwo() throws Exception {
    Jar.Outcome outcome = Jar.run("simulate", "--trace", folder.resolve("none.csv").toString());
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err().lines())
        .singleElement()
        .asString()
        .contains("none.csv", "no such file");
  }
}
