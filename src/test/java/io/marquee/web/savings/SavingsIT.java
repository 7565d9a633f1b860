package io.marquee.web.savings;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Reports;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SavingsIT {
  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    service = new RunningService("--marquee.metrics.max-node-labels=1");
  }

  @AfterAll
  static void stop() throws IOException {
    service.close();
  }

  private static HttpResponse<String> post(ObjectNode report) {
    return service.post(Reports.PATH, report.toString());
  }

  private static double metric(String name, String node) {
    return service.metric("marquee_agent_%s{mode=\"steering\",node=\"%s\"}".formatted(name, node));
  }

  @Test
  void reportsBecomeSavingsAndCountersThatSurviveAnAgentsRestart() {
    assertThat(service.json("/savings").at("/warnings/0").asString())
        .startsWith("No agent has reported");
    assertThat(post(Reports.json("a", 800, 1000)).statusCode()).isEqualTo(204);
    post(Reports.json("b", 1050, 1000));

    JsonNode savings = service.json("/savings?node=b");
    assertThat(savings.get("baseline").asString()).startsWith("Modelled");
    assertThat(savings.at("/fleet/saved/originBytes").asLong()).isEqualTo(150);
    assertThat(savings.get("edges")).hasSize(1);
    assertThat(savings.at("/edges/0/saved/originBytes").asLong()).isEqualTo(-50);
    assertThat(savings.at("/edges/0/state").asString()).isEqualTo("TOUCHING");
    assertThat(metric("saved_origin_bytes", "(fleet)")).isEqualTo(150);
    assertThat(metric("origin_bytes_total", "a")).isEqualTo(800);
    assertThat(metric("origin_bytes_total", "(fleet)")).isZero();

    post(Reports.json("a", 30, 40).put("since", "2026-01-02T00:00:00Z"));
    post(Reports.json("b", 1250, 1300));
    assertThat(metric("origin_bytes_total", "a")).isEqualTo(830);
    assertThat(metric("origin_bytes_total", "(fleet)")).isEqualTo(230);
    assertThat(service.metric("marquee_agents{state=\"touching\"}")).isEqualTo(2);
    assertThat(service.get("/actuator/prometheus").body()).doesNotContain("node=\"b\"");
  }

  @Test
  void aReportThatBreaksALimitIsRefusedWithTheCause() {
    HttpResponse<String> large = post(Reports.json("a", 1, 1).put("reason", "r".repeat(70_000)));
    assertThat(large.statusCode()).isEqualTo(413);
    assertThat(large.body()).contains("65536 bytes");
    HttpResponse<String> named = post(Reports.json("n".repeat(129), 1, 1));
    assertThat(named.statusCode()).isEqualTo(400);
    assertThat(named.body()).contains("node is longer than 128 bytes");
  }
}
