package io.marquee.web.guidance;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.RunningService;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class GuidanceIT {
  private static final String PATH = "/guidance?node=edge-1&capacity=100000";
  private static RunningService service;

  @BeforeAll
  static void start() throws Exception {
    service = new RunningService("--marquee.query.max-c=10");
    assertThat(service.json(PATH).at("/warnings/0").asString()).startsWith("No events yet");
    service.post(
        "/events?node=edge-1",
        IntStream.range(0, 5000)
            .mapToObj(video -> "/vod/é" + video + ",1767225600," + (5000 - video))
            .collect(Collectors.joining("\n", "video,time,count\n", "\n")));
  }

  @AfterAll
  static void stop() throws IOException {
    service.close();
  }

  private static HttpResponse<byte[]> get(String... headers) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            service.request(PATH).headers(headers).build(),
            HttpResponse.BodyHandlers.ofByteArray());
  }

  @Test
  void itListsBothHorizonsInEventTimeAndDeeperThanTopMay() {
    JsonNode guidance = service.json(PATH);
    assertThat(guidance.get("at").asString()).isEqualTo("2026-01-01T00:00:00Z");
    assertThat(guidance.findValuesAsString("horizon")).containsExactly("30m", "1d");
    assertThat(guidance.at("/soon/videos")).hasSize(5000);
    assertThat(guidance.at("/later/videos/0/video").asString()).isEqualTo("/vod/é0");
    assertThat(guidance.get("warnings")).isEmpty();
    assertThat(service.json("/guidance").at("/soon/videos")).hasSize(1266);
  }

  @Test
  void itIsCompressedForThoseWhoAcceptThat() throws Exception {
    HttpResponse<byte[]> plain = get("Accept-Encoding", "br, gzip;q=0");
    HttpResponse<byte[]> packed = get("Accept-Encoding", "br, GZIP;q=0.5");
    assertThat(plain.headers().firstValue("Content-Encoding")).isEmpty();
    assertThat(packed.headers().firstValue("Content-Encoding")).contains("gzip");
    assertThat(packed.headers().allValues("Vary")).contains("Accept-Encoding");
    assertThat(packed.body().length).isLessThan(plain.body().length / 4);
    assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.body())).readAllBytes())
        .isEqualTo(plain.body());
  }

  @Test
  void itsEtagGetsA304() throws Exception {
    String etag = get("Accept", "*/*").headers().firstValue("ETag").orElseThrow();
    HttpResponse<byte[]> same = get("If-None-Match", etag, "Accept-Encoding", "gzip");
    assertThat(same.statusCode()).isEqualTo(304);
    assertThat(same.body()).isEmpty();
    assertThat(same.headers().firstValue("ETag")).contains(etag);
    assertThat(get("If-None-Match", "W/\"other\"").statusCode()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"-1, capacity must be", "lots, capacity must be", "2TB, known size"})
  void aCapacityThatCannotBeUsedIsRefused(String capacity, String cause) {
    HttpResponse<String> answer = service.get("/guidance?capacity=" + capacity);
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains(cause);
  }
}
