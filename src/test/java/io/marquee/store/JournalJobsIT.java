package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.marquee.testing.RunningService;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class JournalJobsIT {
  private static final String EVENTS =
      """
      time,video,node,count
      2026-03-08T12:00:00Z,/a.mp4,edge-7,1
      2026-03-09T10:00:00Z,/a.mp4,edge-7,1
      2026-03-09T11:00:00Z,/b.mp4,edge-7,1
      2026-03-09T11:30:00Z,/a.mp4,edge-8,1
      2026-03-09T12:00:00Z,/a.mp4,edge-7,1
      2026-03-09T13:00:00Z,/b.mp4,edge-7,1
      2026-03-10T09:00:00Z,/a.mp4,edge-7,5000
      """;

  private static JsonNode finished(RunningService service, String route, String request) {
    HttpResponse<String> started = service.post(route, request);
    assertThat(started.statusCode()).as(started.body()).isEqualTo(202);
    String job = started.headers().firstValue("Location").orElseThrow();
    return await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> service.json(job),
            status -> status.get("state").asString().matches("done|failed"));
  }

  private static List<String> formsOf(RunningService service, String plan) {
    return Stream.of("/jobs/%s", "/jobs/%s/report", "/plans/%s/urls", "/plans/%s/summary")
        .map(path -> service.get(path.formatted(plan)).body())
        .toList();
  }

  @Test
  void afterAKillPlansAreThereAndTheJournalCanBeReplayed(@TempDir Path data) throws Exception {
    String plan;
    List<String> before;
    try (RunningService service = new RunningService("--marquee.data-dir=" + data)) {
      service.post("/events", EVENTS);
      plan =
          finished(service, "/plans", "{\"type\":\"fill\",\"node\":\"edge-7\",\"capacity\":1}")
              .get("id")
              .asString();
      before = formsOf(service, plan);
      assertThat(before.get(2)).isEqualTo("/a.mp4\n");

      HttpRequest.Builder fromAPage =
          service
              .request("/events")
              .header("Origin", "https://other.example")
              .POST(HttpRequest.BodyPublishers.ofString(EVENTS));
      assertThat(service.send(fromAPage).statusCode()).isEqualTo(403);
    }
    try (RunningService service = new RunningService("--marquee.data-dir=" + data)) {
      assertThat(formsOf(service, plan)).isEqualTo(before);

      // Yesterday edge-7 had a, b, a, b: no hit with one place, and two with two.
      String yesterday =
          "--- {journal: yesterday, node: edge-7, mode: on-demand, policy: lru, capacity: [1, 2]}";
      JsonNode results = finished(service, "/simulations", yesterday).at("/result/results");
      assertThat(results.at("/0/requests").asInt()).isEqualTo(4);
      assertThat(results.valueStream().map(result -> result.get("hits").asInt()))
          .containsExactly(0, 2);

      assertThat(
              finished(service, "/simulations", "--- {journal: 2026-01-01}")
                  .get("error")
                  .asString())
          .contains("has no request from 2026-01-01T00:00:00Z");
      assertThat(service.post("/simulations", "--- {journal: all, node: edge-9}").body())
          .contains("choose from edge-7, edge-8");
    }
  }
}
