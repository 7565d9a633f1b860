package io.marquee.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A real Prometheus on loopback, scraping some services every two seconds, with the alert rules.
 */
public final class Prometheus implements AutoCloseable {
  public static final Path RULES = Path.of("helm/marquee/alerts.yml").toAbsolutePath();

  private final HttpClient client = HttpClient.newHttpClient();
  private final int port = Ports.free();
  private final Path folder;
  private final Process process;

  public Prometheus(List<RunningService> services, String token) throws IOException {
    String program = Prerequisites.program("prometheus").toString();
    folder = Files.createTempDirectory("prometheus");
    String configuration =
        """
        global: {scrape_interval: 2s}
        rule_files: ['%s']
        scrape_configs:
          - job_name: marquee
            metrics_path: /actuator/prometheus
            authorization: {credentials: '%s'}
            static_configs: [{targets: %s}]
        """
            .formatted(
                RULES,
                token,
                services.stream()
                    .map(each -> "'" + URI.create(each.url()).getAuthority() + "'")
                    .toList());
    Files.writeString(folder.resolve("prometheus.yml"), configuration);
    process =
        new ProcessBuilder(
                program,
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=data",
                "--web.listen-address=127.0.0.1:" + port)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  /** Every query of a dashboard, as Grafana would send it for the job {@code marquee}. */
  public static List<String> queriesOf(String dashboard) {
    JsonNode json =
        JsonMapper.shared().readTree(Path.of("helm/marquee/dashboards", dashboard + ".json"));
    List<String> queries = new ArrayList<>(json.findValuesAsString("expr"));
    assertThat(queries).hasSizeGreaterThanOrEqualTo(json.get("panels").size());
    queries.add(
        json.at("/templating/list/1/query")
            .asString()
            .replaceAll("label_values\\((\\w+), job\\)", "$1"));
    return queries.stream().map(query -> query.replace("$job", "marquee")).toList();
  }

  /** The names of the metrics that the alert rules read. */
  public static List<String> metricsInRules() throws IOException {
    return Pattern.compile("marquee_\\w+")
        .matcher(Files.readString(RULES))
        .results()
        .map(MatchResult::group)
        .distinct()
        .toList();
  }

  public void awaitData(List<String> queries) {
    Eventually.until(() -> Ports.isOpen(port));
    for (String query : queries) {
      Eventually.passes(() -> assertThat(values(query)).as(query).anyMatch(Double::isFinite));
    }
  }

  public List<Double> values(String query) throws IOException, InterruptedException {
    URI uri =
        URI.create(
            "http://127.0.0.1:%d/api/v1/query?query=%s"
                .formatted(port, URLEncoder.encode(query, UTF_8)));
    HttpResponse<String> response =
        client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return JsonMapper.shared()
        .readTree(response.body())
        .at("/data/result")
        .valueStream()
        .map(series -> Double.valueOf(series.at("/value/1").asString().replace("Inf", "Infinity")))
        .toList();
  }

  /** Has promtool lint what a service exposes. */
  public static void lint(RunningService service) throws IOException, InterruptedException {
    Path exposition =
        Files.writeString(
            service.folder().resolve("exposition"), service.get("/actuator/prometheus").body());
    Programs.run(
        "bash",
        "-c",
        "\"$0\" check metrics < \"$1\"",
        Prerequisites.program("promtool").toString(),
        exposition.toString());
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    FileSystemUtils.deleteRecursively(folder);
  }
}
