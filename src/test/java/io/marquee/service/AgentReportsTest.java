package io.marquee.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.testing.Reports;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AgentReportsTest {
  private Instant now = Instant.EPOCH;
  private final AgentReports reports = new AgentReports(2, () -> now);

  private List<String> nodes() {
    return reports.latest().value().stream().map(ReceivedReport::node).toList();
  }

  @Test
  void aNewNodeTakesThePlaceOnlyOfOneThatIsSilent() {
    reports.put(Reports.of("a", 1, 1), false);
    reports.put(Reports.of("b", 1, 1), false);
    now = now.plusSeconds(60);
    reports.put(Reports.of("a", 2, 2), false);
    assertThatThrownBy(() -> reports.put(Reports.of("c", 1, 1), false))
        .hasMessageContaining("marquee.limits.max-nodes");

    now = now.plusSeconds(1);
    assertThat(reports.latest().value())
        .extracting(each -> each.isSilent(now))
        .containsExactly(false, true);
    reports.put(Reports.of("c", 1, 1), false);
    assertThat(nodes()).containsExactly("a", "c");
  }

  @Test
  void anEdgeIsForgottenAfterADayOfSilence() {
    reports.put(Reports.of("a", 1, 1), false);
    now = now.plus(Duration.ofDays(1));
    assertThat(nodes()).containsExactly("a");
    now = now.plusSeconds(1);
    assertThat(nodes()).isEmpty();
  }

  @Test
  void reportsAreBoundedInBytesToo() {
    AgentReports many = new AgentReports(1000, () -> now);
    String name = "n".repeat(1 << 20);
    IntStream.range(0, 100).forEach(again -> many.put(Reports.of(name, 1, 1), false));
    assertThatThrownBy(
            () ->
                IntStream.range(0, 12)
                    .forEach(node -> many.put(Reports.of(name + node, 1, 1), false)))
        .hasMessageContaining("no room");
    assertThat(many.latest().value()).hasSize(11);
  }
}
