package io.marquee.web.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Eventually;
import io.marquee.testing.RunningService;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Posts that skip the filters and get no thread must be guarded, counted and timed like any. */
class SmallPostsIT {
  private static final String EVENT = "{\"video\":\"a\"}\n";
  private static final String INGEST = "ingest-token-of-some-length";
  private static final String READ = "read-token-of-some-length";

  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    service =
        new RunningService(
                "--marquee.auth.ingest-token=" + INGEST,
                "--marquee.auth.read-token=" + READ,
                "--marquee.journal.sync=true",
                "--marquee.ingest.idle=2s")
            .using(READ);
  }

  @AfterAll
  static void stop() throws Exception {
    try (RunningService stopped = service) {
      assertThat(stopped.log()).doesNotContain("ERROR");
    }
  }

  @Test
  void whatTheFiltersWouldRefuseOrWarnOfIsStillRefusedOrWarnedOf() {
    assertThat(send(post("node=guard", EVENT), null).statusCode()).isEqualTo(401);
    assertThat(send(post("node=guard", EVENT), READ).statusCode()).isEqualTo(403);
    assertThat(
            send(post("node=guard", EVENT).header("Sec-Fetch-Site", "cross-site"), INGEST)
                .statusCode())
        .isEqualTo(403);
    assertThat(
            send(post("node=guard&wieght=2", EVENT), INGEST)
                .headers()
                .firstValue("Marquee-Warning")
                .orElseThrow())
        .contains("did you mean weight");
    assertThat(send(post("node=guard&token=" + INGEST, EVENT), null).statusCode()).isEqualTo(200);
    assertThat(requestsAt("guard")).isEqualTo(2);
  }

  @Test
  void manyAtOnceEachCountOnceAndAreTimedAsTheRouteIs() {
    String series =
        "http_server_requests_seconds_count{error=\"none\",exception=\"none\",method=\"POST\","
            + "outcome=\"SUCCESS\",status=\"200\",uri=\"/events\"}";
    // One by each way, so that they must agree on the labels.
    send(post("node=many&unknown=1", EVENT), INGEST);
    send(post("node=many", EVENT), INGEST);
    Executor ownThread = work -> new Thread(work).start();
    Runnable sender =
        () -> {
          for (int i = 0; i < 25; i++) {
            HttpResponse<String> answer =
                send(post("node=many", EVENT).header("Idempotency-Key", "key-" + i), INGEST);
            assertThat(answer.statusCode()).isEqualTo(200);
            assertThat(answer.headers().firstValue("X-Content-Type-Options")).contains("nosniff");
          }
        };
    Stream.generate(() -> CompletableFuture.runAsync(sender, ownThread))
        .limit(8)
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(requestsAt("many")).isEqualTo(27);
    Eventually.until(() -> service.metric(series) >= 202);
    Eventually.until(() -> service.metric("marquee_ingest_in_flight_bytes") == 0);
  }

  @Test
  void aSmallBodyThatIsBadOrCompressedIsTreatedAsALargeOneIs() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(EVENT.repeat(20_000).getBytes(UTF_8));
    }
    assertThat(packed.size()).isLessThan(4096);
    HttpRequest.Builder compressed =
        post("node=odd", "").POST(BodyPublishers.ofByteArray(packed.toByteArray()));

    assertThat(send(compressed, INGEST).body()).contains("\"accepted\":20000");
    assertThat(send(post("node=odd", ""), INGEST).body()).contains("\"accepted\":0");
    assertThat(send(post("node=odd", "{\"video\":[1]}"), INGEST).body())
        .contains("no row can be read");
    assertThat(send(post("node=odd&weight=x", EVENT), INGEST).statusCode()).isEqualTo(400);
    HttpResponse<String> attributes =
        send(post("node=odd", EVENT).header("X-Amz-Firehose-Common-Attributes", "{"), INGEST);
    assertThat(attributes.body()).contains("commonAttributes");
    assertThat(attributes.statusCode()).isEqualTo(400);
    assertThat(requestsAt("odd")).isEqualTo(20_000);
  }

  @ParameterizedTest
  @CsvSource({"late, 200, 1", "never, 408, 0"})
  void aSmallBodyThatComesLateIsTakenAndOneThatStopsIsTimedOut(
      String rest, int status, long counted) throws Exception {
    URI uri = URI.create(service.url());
    try (Socket socket = new Socket(uri.getHost(), uri.getPort())) {
      String head =
          "POST /events?node=%s&token=%s HTTP/1.1\r\nHost: test\r\nContent-Length: %s\r\n\r\n"
              .formatted(rest, INGEST, EVENT.length());
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write((head + EVENT.substring(0, 5)).getBytes(UTF_8));
      if (rest.equals("late")) {
        Thread.sleep(300);
        socket.getOutputStream().write(EVENT.substring(5).getBytes(UTF_8));
      }
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 " + status);
    }
    assertThat(requestsAt(rest)).isEqualTo(counted);
  }

  private static HttpRequest.Builder post(String query, String body) {
    return HttpRequest.newBuilder(URI.create(service.url() + "/events?" + query))
        .POST(BodyPublishers.ofString(body));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request, String token) {
    return service.send(
        token == null ? request : request.header("Authorization", "Bearer " + token));
  }

  private static long requestsAt(String node) {
    return service
        .json("/nodes")
        .get("nodes")
        .valueStream()
        .filter(each -> each.get("node").asString().equals(node))
        .mapToLong(each -> each.get("requests").asLong())
        .sum();
  }
}
