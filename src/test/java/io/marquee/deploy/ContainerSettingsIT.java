package io.marquee.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Jar;
import io.marquee.testing.Programs;
import io.marquee.testing.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/**
 * Starts the jar as the image does, with the variables and arguments that Compose and the chart
 * give it. Only the volume's path is changed; names resolve to loopback, on a network of the test's
 * own.
 */
class ContainerSettingsIT {
  @TempDir Path folder;

  private final Set<String> hosts = new TreeSet<>(List.of("localhost", "kafka"));
  private int starts;

  @Test
  void theJarServesUnderEachOfThem() throws Exception {
    JsonNode compose =
        YAMLMapper.shared()
            .readTree(Programs.run("docker-compose", "--profile", "cluster", "config"))
            .get("services");
    assertThat(compose.propertyNames())
        .containsExactlyInAnyOrder(
            "marquee", "prometheus", "grafana", "kafka", "replica-1", "replica-2", "replica-3");
    compose.findValues("volumes").stream()
        .flatMap(JsonNode::valueStream)
        .map(volume -> Path.of(volume.asString().split(":")[0]))
        .filter(Path::isAbsolute)
        .forEach(source -> assertThat(source).exists());
    String extras =
        ",dashboards.enabled=true,settings.marquee\\.limits\\.max-videos=30000000,kafka.properties.compression\\.type=lz4";
    String script =
        String.join(
            "\n",
            "java -Djarmode=tools -jar '" + Jar.PATH + "' extract --layers --destination layers",
            "mkdir app; mv layers/dependencies/* layers/application/* app",
            "bash '" + Path.of("scripts/marquee").toAbsolutePath() + "' --train app >train.log",
            fromCompose(compose.get("marquee")),
            fromChart(Chart.rendered("replicaCount=1")),
            "'" + Path.of("scripts/kafka").toAbsolutePath() + "' 9092 kafka >kafka.log 2>&1 &",
            fromCompose(compose.get("replica-2")),
            fromChart(Chart.rendered(Chart.CLUSTER + extras)));
    Files.writeString(folder.resolve("hosts"), "127.0.0.1 " + String.join(" ", hosts) + "\n");

    String output = Programs.runIsolated(script, folder);

    assertThat(output.lines().filter(line -> line.startsWith("ranked ")))
        .containsExactly("ranked start-1", "ranked start-2", "ranked start-3", "ranked start-4");
    assertThat(output.lines().filter("marquee_cluster_partitions 6.0"::equals)).hasSize(2);
  }

  private String fromCompose(JsonNode service) throws IOException {
    Map<String, String> variables = new LinkedHashMap<>();
    service.get("environment").forEachEntry((name, value) -> variables.put(name, value.asString()));
    return start(variables, List.of(), "");
  }

  private String fromChart(Chart chart) throws IOException {
    StringBuilder checks = new StringBuilder();
    for (JsonNode probe : chart.container().findValues("httpGet")) {
      checks.append("curl -sSf localhost:8080").append(probe.get("path").asString()).append('\n');
    }
    JsonNode test = chart.first("Pod").at("/spec/containers/0");
    checks.append("TOKEN=").append(chart.environment(test).get("TOKEN")).append('\n');
    checks.append(
        test.at("/command/2").asString().replace("/dev/tcp/cdn-marquee/", "/dev/tcp/127.0.0.1/"));
    List<String> args =
        chart.container().get("args").valueStream().map(JsonNode::asString).toList();
    return start(chart.environment(chart.container()), args, checks.toString());
  }

  private String start(Map<String, String> given, List<String> args, String checks)
      throws IOException {
    Map<String, String> variables = new LinkedHashMap<>();
    List<String> command = new ArrayList<>(List.of("env"));
    List<String> entryPoint = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("Dockerfile"))) {
      if (line.startsWith("ENV ")) {
        variables.put(line.substring(4, line.indexOf('=')), line.substring(line.indexOf('=') + 1));
      } else if (line.startsWith("ENTRYPOINT ")) {
        JsonMapper.shared()
            .readTree(line.substring(line.indexOf('[')))
            .forEach(word -> entryPoint.add(word.asString()));
      }
    }
    variables.putAll(given);
    List<String> real =
        Settings.defaults().keySet().stream()
            .map(name -> name.replaceAll("[.-]", "_").toUpperCase(Locale.ROOT))
            .toList();
    assertThat(variables.keySet()).filteredOn(name -> name.startsWith("MARQUEE_")).isSubsetOf(real);
    String name = "start-" + ++starts;
    assertThat(variables.put("MARQUEE_DATA_DIR", folder.resolve(name).toString()))
        .isEqualTo("/data");
    hosts.add(variables.getOrDefault("MARQUEE_KAFKA_ADVERTISED_ADDRESS", "localhost"));
    variables.forEach((variable, value) -> command.add(variable + "=" + value));
    entryPoint.add(1, "-Djdk.net.hosts.file=../hosts");
    command.addAll(entryPoint);
    command.addAll(args);
    return """
        (cd app && exec '%s') &
        ready
        curl -sSf -u :%s localhost:8080/events -d '{"video":"a","node":"%s"}'
        until curl -sf -u :%s 'localhost:8080/top?node=%3$s&format=text' | grep -qx a; do sleep 0.2; done
        echo ranked %3$s
        curl -sSf -u :%4$s localhost:8080/actuator/prometheus | grep ^marquee_cluster_partitions || true
        %s
        kill $!; wait $! || true
        """
        .formatted(
            String.join("' '", command),
            variables.get("MARQUEE_AUTH_INGEST_TOKEN"),
            name,
            variables.get("MARQUEE_AUTH_READ_TOKEN"),
            checks);
  }
}
