package io.marquee.place.replication;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ReplicationIT {
  /** A view is 3 Gbit, and a copy carries 500 Mbit/s: 300 views in half an hour. */
  private static final String SHARED =
      "'type':'replication','cacheBandwidth':'1Gbps','bitrate':'5Mbps','watchTime':'10m'";

  private static RunningService service;

  /** Two hours in which hit has 3,000 requests each half hour, and quiet has 30. */
  @BeforeAll
  static void start() throws IOException, InterruptedException {
    service = new RunningService();
    StringBuilder events = new StringBuilder("time,video,node,count\n");
    for (int minute = 0; minute < 120; minute++) {
      long time = 1_700_000_000L + 60 * minute;
      events.append(time).append(",hit,edge,100\n").append(time).append(",quiet,edge,1\n");
    }
    assertThat(service.post("/events", events.toString()).statusCode()).isEqualTo(200);
  }

  @AfterAll
  static void stop() throws IOException {
    service.close();
  }

  @Test
  void theRuleSizesCopiesToTheIntervalThatTopGives() throws InterruptedException {
    long upper = service.json("/top?c=1").at("/items/0/interval/high").asLong();

    JsonNode result =
        plan(
            "'videos':[{'video':'hit','replicas':2},{'video':'quiet','replicas':6},"
                + "{'video':'unseen','replicas':3}]");

    assertThat(upper).isGreaterThan(3_000);
    assertThat(result.findValuesAsString("action")).containsExactly("increase", "decrease", "keep");
    assertThat(result.at("/videos/0/replicasAdvised").asLong()).isEqualTo((upper + 299) / 300);
    assertThat(result.at("/warnings/0").asString()).contains("no forecast for 'unseen'");
  }

  @Test
  void hermesTakesTheRestOfItsMeasurementsFromTheService() throws InterruptedException {
    JsonNode result =
        plan(
            "'policy':'hermes','node':'edge','videos':[{'video':'hit','replicas':2,"
                + "'measurements':{'age':'2h','load':'2Gbps','averageBitrate':'2Mbps'}},"
                + "{'video':'quiet','replicas':6,"
                + "'measurements':{'age':'2h','load':'1Gbps','averageBitrate':'5Mbps'}}]");

    assertThat(result.get("policy").asString()).isEqualTo("hermes");
    assertThat(result.findValuesAsString("action")).containsExactly("increase", "decrease");
  }

  @Test
  void anUnknownNodeIsRefusedBeforeAJobStarts() {
    HttpResponse<String> response =
        post("/plans", "{" + SHARED + ",'node':'egde','videos':[{'video':'hit','replicas':2}]}");

    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.body()).contains("unknown node 'egde'; choose from edge");
  }

  @Test
  void theExamplePlansRunWithNoService() throws IOException, InterruptedException {
    for (String name : List.of("replication.json", "replication-hermes.json")) {
      String file = Path.of("examples", "plans", name).toAbsolutePath().toString();
      Jar.Outcome outcome = Jar.run("plan", file, "--json");

      assertThat(JsonMapper.shared().readTree(outcome.out()).findValuesAsString("action"))
          .as(outcome.err())
          .startsWith("increase")
          .endsWith("decrease");
    }
  }

  @Test
  void theCommandAndTheServiceSimulateAlike(@TempDir Path folder)
      throws IOException, InterruptedException {
    String workload = "replication:consumers=200,rate=10,duration=3m,day=20s,sweep=2";
    Path report = folder.resolve("report.html");

    Jar.Outcome outcome =
        Jar.run("simulate", "--workload", workload, "--json", "--report", report.toString());

    JsonNode printed = JsonMapper.shared().readTree(outcome.out());
    assertThat(printed.get("results").findValuesAsString("policy"))
        .containsExactly("caching", "aren", "hermes", "rule");
    assertThat(printed.at("/results/0/violations").asInt()).isPositive();
    assertThat(printed.at("/results/2/peakReplicaBytes").asLong()).isPositive();
    assertThat(Files.readString(report)).contains("ROC of the popularity classifier");
    assertThat(resultOf(post("/simulations", "{'workload':'" + workload + "'}")))
        .isEqualTo(printed);
  }

  private static JsonNode plan(String fields) throws InterruptedException {
    return resultOf(post("/plans", "{" + SHARED + "," + fields + "}"));
  }

  private static HttpResponse<String> post(String path, String json) {
    return service.post(path, json.replace('\'', '"'));
  }

  private static JsonNode resultOf(HttpResponse<String> accepted) throws InterruptedException {
    assertThat(accepted.statusCode()).as(accepted.body()).isEqualTo(202);
    String address = accepted.headers().firstValue("Location").orElseThrow();
    JsonNode job = service.json(address);
    for (int left = 1_200;
        left > 0 && job.get("state").asString().matches("queued|running");
        left--) {
      Thread.sleep(100);
      job = service.json(address);
    }
    assertThat(job.get("state").asString()).as(job.toString()).isEqualTo("done");
    return job.get("result");
  }
}
