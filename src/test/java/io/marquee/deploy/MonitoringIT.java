package io.marquee.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import io.marquee.testing.Prometheus;
import io.marquee.testing.RunningService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** The dashboards and alerts against the demo. {@code ClusterIT} has those of the cluster. */
class MonitoringIT {
  @Test
  void everyDashboardQueryAndAlertFindsItsMetricsInTheDemo() throws Exception {
    Prerequisites.program("prometheus");
    try (RunningService demo =
            new RunningService("--demo", "--marquee.auth.read-token=reader").using("reader");
        Prometheus prometheus = new Prometheus(List.of(demo), "reader")) {
      prometheus.awaitData(List.of("up == 1"));
      demo.json("/top");

      prometheus.awaitData(Prometheus.queriesOf("health"));
      prometheus.awaitData(Prometheus.queriesOf("advice"));
      prometheus.awaitData(Prometheus.queriesOf("savings"));
      prometheus.awaitData(
          Prometheus.metricsInRules().stream()
              .filter(name -> !name.startsWith("marquee_cluster_"))
              .toList());
      assertThat(prometheus.values("count({video!=\"\"})")).containsExactly(10.0);
      Prometheus.lint(demo);
    }
  }

  @Test
  void theRulesPassTheirTests() throws Exception {
    Programs.run("promtool", "check", "rules", Prometheus.RULES.toString());
    Programs.run("promtool", "test", "rules", "deploy/prometheus/alerts-test.yml");
    Programs.run(
        "promtool", "check", "config", "--syntax-only", "deploy/prometheus/prometheus.yml");

    String tests = Files.readString(Path.of("deploy/prometheus/alerts-test.yml"));
    assertThat(YAMLMapper.shared().readTree(Prometheus.RULES).findValuesAsString("alert"))
        .isNotEmpty()
        .allMatch(alert -> tests.contains("alertname: " + alert));
  }
}
