package io.marquee.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.marquee.testing.RunningService;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SimulationsIT {
  private static final String LONG_RUN = "{\"workload\":\"confidence:trials=1000000\"}";
  private static final String TRACE = "time,video\n1700000000,a\n1700000001,b\n1700000002,a\n";

  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    service = new RunningService("--marquee.jobs.queue=1", "--marquee.jobs.max-upload=100KB");
  }

  @AfterAll
  static void stop() throws Exception {
    service.close();
  }

  @Test
  void aWorkloadRunsToAResultAndAReport() {
    String job =
        started(service.post("/simulations", "workload: vod:requests=20000\npolicy: perfect,lru"));
    JsonNode done = awaitState(job, "done");
    assertThat(done.get("progress").asDouble()).isEqualTo(1);
    assertThat(done.at("/result/results/0/hitRatio").asDouble())
        .isGreaterThan(done.at("/result/results/1/hitRatio").asDouble());
    HttpResponse<String> report = service.get(job + "/report");
    assertThat(report.headers().firstValue("Content-Type").orElseThrow()).startsWith("text/html");
    assertThat(report.body()).contains("data-plot");
    assertThat(service.json("/jobs").at("/jobs/0/id")).isEqualTo(done.get("id"));
  }

  @Test
  void anUploadedTraceIsReplayed() {
    String job =
        started(upload("{\"mode\":\"on-demand\",\"capacity\":[1,2],\"policy\":\"lru\"}", TRACE));
    JsonNode results = awaitState(job, "done").at("/result/results");
    assertThat(results.valueStream().map(result -> result.get("hits").asInt()))
        .containsExactly(0, 1);
  }

  @Test
  void anUnreadableTraceFailsItsJobUnderItsOwnName() {
    JsonNode failed = awaitState(started(upload("{}", "time,video\nsoon,a\n")), "failed");
    assertThat(failed.get("error").asString()).startsWith("mine.csv: ").doesNotContain(".upload");
  }

  @Test
  void faultsAreRefusedBeforeAJobStarts() {
    int jobs = service.json("/jobs").get("jobs").size();
    assertProblem(service.post("/simulations", "{\"trace\":\"service.log\"}"), 400, "upload it");
    assertProblem(
        service.post("/simulations", "{\"workload\":\"vod:days=150\"}"), 400, "would not fit");
    assertProblem(service.post("/simulations", ""), 400, "a scenario is");
    assertProblem(service.post("/simulations", "#".repeat(70_000)), 413, "a scenario may have");
    assertProblem(upload("#".repeat(70_000), TRACE), 413, "a scenario may have");
    assertProblem(upload("{\"policy\":\"nope\"}", TRACE), 400, "choose from");
    assertProblem(upload("{}", "x".repeat(110_000)), 413, "max-upload");
    assertProblem(service.get("/jobs/none"), 404, "no job 'none'");
    assertThat(service.json("/jobs").get("jobs")).hasSize(jobs);
  }

  @Test
  void aFullQueueIsRefusedUntilAJobIsCancelled() {
    String running = started(service.post("/simulations", LONG_RUN));
    String queued = started(service.post("/simulations", "{\"workload\":\"confidence:trials=1\"}"));
    awaitState(running, "running");
    assertThat(service.json(queued).get("state").asString()).isEqualTo("queued");
    HttpResponse<String> refused = service.post("/simulations", LONG_RUN);
    assertProblem(refused, 503, "queue is full");
    assertThat(refused.headers().firstValue("Retry-After")).isPresent();
    assertProblem(service.get(running + "/report"), 409, "running");

    assertThat(service.send(service.request(running).DELETE()).body()).contains("cancelled");
    awaitState(queued, "done");
  }

  @Test
  void theRoutesAreDocumented() {
    JsonNode paths = service.json("/v3/api-docs").get("paths");
    assertThat(paths.propertyNames()).contains("/jobs", "/jobs/{id}", "/jobs/{id}/report");
    assertThat(paths.at("/~1simulations/post/requestBody/content").propertyNames())
        .containsExactlyInAnyOrder("application/json", "multipart/form-data");
  }

  private static HttpResponse<String> upload(String scenario, String trace) {
    String body =
        String.join(
            "\r\n",
            "--cut",
            "Content-Disposition: form-data; name=\"trace\"; filename=\"mine.csv\"",
            "",
            trace,
            "--cut",
            "Content-Disposition: form-data; name=\"scenario\"",
            "",
            scenario,
            "--cut--",
            "");
    return service.send(
        service
            .request("/simulations")
            .header("Content-Type", "multipart/form-data; boundary=cut")
            .POST(BodyPublishers.ofString(body)));
  }

  private static String started(HttpResponse<String> response) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(202);
    return response.headers().firstValue("Location").orElseThrow();
  }

  private static JsonNode awaitState(String job, String state) {
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> service.json(job), now -> now.get("state").asString().equals(state));
  }

  private static void assertProblem(HttpResponse<String> response, int status, String detail) {
    assertThat(response.body()).contains(detail);
    assertThat(response.statusCode()).isEqualTo(status);
  }
}
