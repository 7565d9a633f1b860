package io.marquee.web.events;

import static io.marquee.ingest.Reading.gzip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.UnknownFieldSet;
import io.marquee.ingest.Mutations;
import io.marquee.ingest.OtlpSamples;
import io.marquee.ingest.Samples;
import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceResponse;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The ingest routes of the real jar, with limits low enough to reach. Each test has its own node.
 */
class EventsIT {
  private static final String EVENT = "{\"video\":\"a\"}\n";
  private static final String REQUEST =
      "192.0.2.77 - - [02/Jan/2026:03:04:05 +0000] \"GET %s HTTP/1.1\" 200 9 \"-\" \"P\" HIT\n";
  private static final String IN_FLIGHT = "marquee_ingest_in_flight_bytes";

  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    service =
        new RunningService(
            "--marquee.ingest.max-body=20MB",
            "--marquee.ingest.max-in-flight=8MB",
            "--marquee.ingest.idle=3s",
            "--marquee.logs.patterns[0]=^/p/(\\w{1,9})/",
            "--marquee.logs.fields.video=asset",
            "--marquee.logs.fastly-services=abc");
  }

  @AfterAll
  static void stop() throws Exception {
    try (RunningService stopped = service) {
      assertThat(stopped.log()).doesNotContain("ERROR", "192.0.2.77");
    }
  }

  @Test
  void theContentTypeAndAcceptHeadersAreNotBelieved() {
    for (String type : List.of("application/x-www-form-urlencoded", "multipart/form-data", "x")) {
      HttpResponse<String> answer =
          service.send(
              post("/events?node=types", EVENT)
                  .headers("Content-Type", type, "Accept", "text/html"));
      assertThat(answer.body().strip())
          .isEqualTo("{\"accepted\":1,\"ignored\":0,\"rejected\":0,\"errors\":[]}");
    }
    service.send(service.request("/events?node=types").PUT(BodyPublishers.ofString(EVENT)));
    assertThat(views("types")).isEqualTo(Map.of("a", 4L));
  }

  @Test
  void theAnswerStaysSmallHoweverManyRowsAreBad() {
    double before = metric("marquee_events_total{outcome=\"rejected\"}");
    String bad = "{\"video\":\"b\",\"time\":\"" + "😀".repeat(100) + "\"}\n";
    HttpResponse<String> answer = service.post("/events?node=small", bad.repeat(5000) + EVENT);

    assertThat(answer.statusCode()).isEqualTo(200);
    assertThat((answer.headers().map() + answer.body()).getBytes(UTF_8).length).isLessThan(4000);
    assertThat(json(answer).at("/errors/1/line").asInt()).isEqualTo(2);
    assertThat(views("small")).isEqualTo(Map.of("a", 1L));
    assertThat(metric("marquee_events_total{outcome=\"rejected\"}") - before).isEqualTo(5000);
    assertThat(metric("marquee_ingest_lag_seconds{node=\"small\"}")).isBetween(0.0, 600.0);
    assertThat(service.post("/events", bad.repeat(5000)).body())
        .contains("\"status\":400", "line 1")
        .hasSizeLessThan(3000);
  }

  @Test
  void aBodyThatDoesNotEndWellChangesNothing() throws Exception {
    String log = REQUEST.formatted("/t/1.ts").repeat(500);
    byte[] zipped = gzip(log.getBytes(UTF_8));
    String path = "/events?node=cut";
    assertThat(service.post(path, Arrays.copyOf(zipped, zipped.length - 2)).statusCode())
        .isEqualTo(400);
    assertThat(service.post(path, "[" + EVENT + ",").statusCode()).isEqualTo(400);
    try (RawPost dropped = new RawPost(service.url() + path)) {
      dropped.chunk(log);
      Observed.await("the body to be read", () -> metric(IN_FLIGHT) > 0);
    }
    try (RawPost silent = new RawPost(service.url() + path)) {
      assertThat(silent.chunk(log).await("HTTP")).contains("408");
    }
    Observed.await("the memory to be returned", () -> metric(IN_FLIGHT) == 0);
    assertThat(views("cut")).isEmpty();

    service.post(path, zipped);
    assertThat(views("cut")).isEqualTo(Map.of("/t", 1L));
  }

  @Test
  void bodiesThatCanNeverFitGet413() {
    assertThat(service.post("/events?node=big", gzip(new byte[21 << 20])).body())
        .contains("\"status\":413", "once decompressed");
    assertThat(service.post("/events?node=big", "video\n" + "a\n".repeat(5_000_000)).body())
        .contains("\"status\":413", "max-in-flight");
    assertThat(views("big")).isEmpty();
  }

  @Test
  void overloadIs503AndTheRetryCountsOnce() throws Exception {
    String rows = "video\n" + ("x".repeat(1000) + "\n").repeat(4000);
    try (RawPost hog = new RawPost(service.url() + "/events?node=hog")) {
      hog.chunk(rows);
      Observed.await("the first body to be held", () -> metric(IN_FLIGHT) > 3_900_000);
      hog.chunk("\n");
      HttpResponse<String> refused =
          service.post("/events?node=busy", rows + rows.substring(6, 600_606));
      assertThat(refused.statusCode()).isEqualTo(503);
      assertThat(refused.headers().firstValue("Retry-After")).contains("1");
      assertThat(hog.chunk("").await("HTTP")).contains("200");
    }
    service.post("/events?node=busy", rows + rows.substring(6, 600_606));
    assertThat(views("busy").values()).containsExactly(4600L);
  }

  @Test
  void aKeyMakesARetryCountOnce() {
    HttpRequest.Builder keyed = post("/events?node=keyed", EVENT).header("Idempotency-Key", "1");
    service.send(keyed);
    assertThat(service.send(keyed).body()).contains("\"accepted\":1", "\"duplicate\":true");
    assertThat(service.send(keyed.POST(BodyPublishers.ofString(EVENT + EVENT))).statusCode())
        .isEqualTo(422);
    assertThat(views("keyed")).isEqualTo(Map.of("a", 1L));
  }

  @Test
  void firehoseGetsItsOwnAnswers() {
    String body = Samples.firehose("r1", EVENT);
    for (int tries = 0; tries < 2; tries++) {
      JsonNode answer = json(service.post("/events?node=hose", body));
      assertThat(answer.get("requestId").asString()).isEqualTo("r1");
      assertThat(answer.get("timestamp").asLong()).isGreaterThan(1_700_000_000_000L);
    }
    assertThat(views("hose")).isEqualTo(Map.of("a", 1L));

    HttpRequest.Builder realTime =
        post("/events", Samples.firehose("r2", Samples.REAL_TIME))
            .header("X-Amz-Firehose-Request-Id", "r2");
    HttpResponse<String> dropped = service.send(realTime);
    assertThat(dropped.statusCode()).isEqualTo(200);
    assertThat(dropped.body()).contains("\"requestId\":\"r2\"", "errorMessage", "columns");
    String attributes =
        "{\"commonAttributes\":{\"columns\":\"" + Samples.REAL_TIME_COLUMNS + "\"}}";
    assertThat(service.send(realTime.header("X-Amz-Firehose-Common-Attributes", attributes)).body())
        .contains("\"accepted\":1");
  }

  @Test
  void firehoseIsNeverAskedToResendWhatCannotBeRead() {
    String refusals = "marquee_ingest_refusals_total{status=\"400\"}";
    double before = metric(refusals);
    byte[] whole = Samples.firehose("r3", EVENT, EVENT).getBytes(UTF_8);
    for (byte[] body :
        List.of(Arrays.copyOf(whole, whole.length - 2), Arrays.copyOf(gzip(whole), 20))) {
      HttpResponse<String> answer =
          service.send(post("/events?node=torn", body).header("X-Amz-Firehose-Request-Id", "r3"));
      assertThat(answer.statusCode()).isEqualTo(200);
      assertThat(answer.headers().firstValue("Content-Type")).contains("application/json");
      assertThat(answer.body()).contains("\"requestId\":\"r3\"", "errorMessage", "\"accepted\":0");
    }
    assertThat(views("torn")).isEmpty();
    assertThat(metric(refusals) - before).isEqualTo(2);
  }

  @Test
  void aPubSubMessageCountsOnceWrappedOrNot() {
    for (String id : List.of("1", "2", "1")) {
      assertThat(service.post("/events?node=push", Samples.pubSub(id, EVENT)).statusCode())
          .isEqualTo(200);
      service.send(post("/events?node=bare", EVENT).header("X-Goog-Pubsub-Message-Id", id));
    }
    assertThat(List.of(views("push"), views("bare"))).containsOnly(Map.of("a", 2L));
    assertThat(service.post("/events", Samples.pubSub("3", "junk")).statusCode()).isEqualTo(200);
  }

  @Test
  void otlpIsAnsweredInItsOwnEncoding() throws Exception {
    var whole = OtlpSamples.export("otlp", OtlpSamples.line(REQUEST.formatted("/o.mp4")));
    var partial = OtlpSamples.export("otlp", OtlpSamples.line("junk")).toBuilder().mergeFrom(whole);

    assertThat(service.post("/v1/logs", OtlpSamples.json(whole)).body()).isEqualTo("{}");
    assertThat(service.post("/v1/logs", OtlpSamples.json(partial.build())).body())
        .startsWith("{\"partialSuccess\":{\"rejectedLogRecords\":\"1\"");
    assertThat(postProtobuf(whole.toByteArray()).body()).isEmpty();
    HttpResponse<byte[]> answer = postProtobuf(gzip(partial.build().toByteArray()));
    assertThat(answer.headers().firstValue("Content-Type")).contains("application/x-protobuf");
    var success = ExportLogsServiceResponse.parseFrom(answer.body()).getPartialSuccess();
    assertThat(success.getRejectedLogRecords()).isEqualTo(1);
    assertThat(success.getErrorMessage()).startsWith("record 1: ");
    assertThat(views("otlp")).isEqualTo(Map.of("/o.mp4", 1L));

    HttpResponse<byte[]> cut = postProtobuf(Arrays.copyOf(whole.toByteArray(), 30));
    assertThat(cut.statusCode()).isEqualTo(400);
    var message = UnknownFieldSet.parseFrom(cut.body()).getField(2).getLengthDelimitedList();
    assertThat(message.get(0).toStringUtf8()).contains("cut short");
    assertThat(postProtobuf(gzip(new byte[21 << 20])).statusCode()).isEqualTo(413);
    assertThat(json(service.post("/v1/logs", EVENT)).get("message").asString()).contains("OTLP");
  }

  @Test
  void setUpHandshakesAreAnswered() {
    assertThat(service.post("/events", gzip("{\"content\":\"tests\"}".getBytes(UTF_8))).body())
        .contains("\"accepted\":0,\"ignored\":0,\"rejected\":0");
    assertThat(
            service
                .send(service.request("/events").method("HEAD", BodyPublishers.noBody()))
                .statusCode())
        .isEqualTo(200);
    assertThat(service.get("/.well-known/fastly/logging/challenge").body())
        .isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad\n");
  }

  @Test
  void aStreamIsAppliedLineByLine() throws Exception {
    try (RawPost stream = new RawPost(service.url() + "/events/stream?node=live")) {
      assertThat(stream.chunk(EVENT + "{\"vid").await("{")).contains("\"accepted\":1");
      assertThat(views("live")).isEqualTo(Map.of("a", 1L));
      assertThat(stream.chunk("eo\":\"b\"}\nbad\n").await("{"))
          .contains("\"accepted\":2", "\"line\":3");
      stream.chunk(REQUEST.formatted("/cut.mp4").substring(0, 70));
    }
    Observed.await("the stream to be closed", () -> metric(IN_FLIGHT) == 0);
    assertThat(views("live")).isEqualTo(Map.of("a", 1L, "b", 1L));
  }

  @Test
  void aStreamMayBeLongerThanAnyBatchAndEndsWithItsTotal() {
    List<String> acks =
        service.post("/events/stream?node=long", EVENT.repeat(1_600_000)).body().lines().toList();
    assertThat(acks.get(acks.size() - 1)).contains("\"accepted\":1600000");
    assertThat(views("long")).isEqualTo(Map.of("a", 1_600_000L));
    assertThat(service.post("/events/stream", "").body()).contains("\"accepted\":0");
    assertThat(service.post("/events/stream?format=xml", EVENT).statusCode()).isEqualTo(400);
    assertThat(service.post("/events/stream", "[" + EVENT).body())
        .contains("\"accepted\":1", "truncated");
  }

  @Test
  void aDryRunExplainsAndCountsNothing() {
    String log = REQUEST.formatted("/p/x/1.ts").repeat(2) + REQUEST.formatted("/a.css") + "?";
    HttpResponse<String> answer = service.post("/events/dry-run?node=dry", log);
    assertThat(json(answer).findValuesAsString("outcome"))
        .containsExactly("accepted", "accepted", "ignored", "rejected");
    assertThat(json(answer).findValuesAsString("views")).containsExactly("1", "0");
    assertThat(answer.body())
        .contains("\"video\":\"x\"", "the pattern")
        .doesNotContain("192.0.2.77");
    assertThat(views("dry")).isEmpty();

    service.post("/events?node=dry", log);
    assertThat(views("dry")).isEqualTo(Map.of("x", 1L));
  }

  @Test
  void sendReadsByTheServicesMappingAndSharesItsViews(@TempDir Path folder) throws Exception {
    Path log =
        Files.writeString(
            folder.resolve("a.log"),
            REQUEST.formatted("/p/x/1.ts") + REQUEST.formatted("/p/y/1.ts"));
    Path table = Files.writeString(folder.resolve("b.csv"), "time;asset;count\n5;007;3\n");
    service.post("/events?node=sent", REQUEST.formatted("/p/x/0.ts"));

    Jar.Outcome sent =
        Jar.run("send", "--url", service.url(), "--node", "sent", log.toString(), table.toString());

    assertThat(sent.out()).as(sent.err()).contains("3 accepted, 0 ignored, 0 rejected");
    assertThat(views("sent")).isEqualTo(Map.of("x", 1L, "y", 1L, "007", 3L));
  }

  @Test
  void theCatalogueOutranksWhatLogsShow() {
    service.post(
        "/events?node=sizes", REQUEST.formatted("/m.mp4").replace("HIT", "content_length=77"));
    String entry = "/catalogue/video?id=/m.mp4";
    assertThat(service.get(entry).body()).contains("\"size\":77", "learned");
    service.post("/catalogue", "id,size,title\n/m.mp4,2KiB,<b>\nz,1,\n");
    assertThat(service.get(entry).body()).contains("\"size\":2048", "listed", "<b>");
    assertThat(service.json("/catalogue?after=/m.mp4").findValuesAsString("id"))
        .containsExactly("z");

    HttpRequest.Builder replace = service.request("/catalogue");
    assertThat(
            service.send(replace.PUT(BodyPublishers.ofString("id,size\ny,1\nx,big"))).statusCode())
        .isEqualTo(400);
    assertThat(service.json("/catalogue").get("listed").asInt()).isEqualTo(2);
    assertThat(service.send(service.request(entry).DELETE()).statusCode()).isEqualTo(204);
    assertThat(service.get(entry).statusCode()).isEqualTo(404);
  }

  @Test
  void damagedBodiesGetAnAnswerOrA400() {
    Mutations mutations = new Mutations(7);
    List<String> paths = List.of("/events", "/events/stream", "/events/dry-run");
    for (int i = 0; i < 600; i++) {
      byte[] body = mutations.next();
      assertThat(service.post(paths.get(i % 3), body).statusCode())
          .as(new String(body, UTF_8))
          .isIn(200, 400);
    }
  }

  @Test
  void theRoutesAreDescribed() {
    JsonNode paths = service.json("/v3/api-docs").get("paths");
    for (String path : List.of("/events", "/events/stream", "/events/dry-run")) {
      assertThat(paths.get(path).get("post").toString())
          .contains("date-order", "Combined log", "$ref");
    }
  }

  private static HttpRequest.Builder post(String path, String body) {
    return service.request(path).POST(BodyPublishers.ofString(body));
  }

  private static HttpRequest.Builder post(String path, byte[] body) {
    return service.request(path).POST(BodyPublishers.ofByteArray(body));
  }

  private static HttpResponse<byte[]> postProtobuf(byte[] body) throws Exception {
    HttpRequest request =
        post("/v1/logs", body).header("Content-Type", "application/x-protobuf").build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofByteArray());
  }

  private static JsonNode json(HttpResponse<String> answer) {
    return JsonMapper.shared().readTree(answer.body());
  }

  private static Map<String, Long> views(String node) {
    return Observed.views(service, node);
  }

  private static double metric(String series) {
    return Observed.metric(service, series);
  }
}
