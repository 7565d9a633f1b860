package io.marquee.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plan command against a service whose plans are done at once. */
class PlanTest {
  private static final String DONE = "{\"id\":\"p\",\"state\":\"done\",\"result\":{}}";

  private final List<String> asked = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void theServicesReportIsSaved() {
    Path report = folder.resolve("plan.html");
    assertThat(plan("--report", report)).isZero();
    assertThat(report).hasContent("/jobs/p/report");
    assertThat(asked).containsExactly("/plans", "/plans/p/summary", "/jobs/p/report");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--report", "--urls"})
  void aMistypedFolderStartsNoJob(String flag) {
    assertThat(plan(flag, folder.resolve("absent").resolve("file"))).isEqualTo(2);
    assertThat(asked).isEmpty();
  }

  private int plan(String flag, Path file) {
    String url = "127.0.0.1:" + server.getAddress().getPort();
    return Main.run("plan", "examples/plans/fill.json", "--url", url, flag, file.toString());
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      asked.add(path);
      exchange.getRequestBody().readAllBytes();
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write((path.equals("/plans") ? DONE : path).getBytes(UTF_8));
    }
  }
}
