package io.marquee.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.RunningService;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With default settings in a small heap, too much input ends in answers or clear refusals. */
class SmallHeapIT {
  private static final int IDS_A_BATCH = 100_000;
  private static final int MEGABYTE = 1_000_000;
  private static final List<String> TRUE_TOP =
      IntStream.rangeClosed(1, 200).mapToObj(rank -> "hit-" + rank).toList();

  @Test
  void aShortOverload() throws Exception {
    overload("-Xmx256m", 1_000_000, 8, 40);
  }

  @Test
  @Tag("experiment")
  void twentyMillionIdsABombAndThirtyTwoLargeBodies() throws Exception {
    overload("-Xmx512m", 20_000_000, 32, 100);
  }

  private void overload(String heap, int ids, int bodies, int megabytesEach) throws Exception {
    try (RunningService service = new RunningService(List.of(heap))) {
      for (int first = 0; first < ids; first += IDS_A_BATCH) {
        HttpResponse<String> answer = service.post("/events", distinctIdsAndHits(first));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
      }
      assertThat(service.get("/actuator/prometheus").body())
          .containsPattern("marquee_forgotten_videos_total [1-9]");

      assertThat(service.post("/events", gzipBomb()).statusCode()).isEqualTo(413);

      List<HttpResponse<String>> answers =
          Stream.generate(() -> postLarge(service, megabytesEach)).limit(bodies).toList().stream()
              .map(CompletableFuture::join)
              .toList();
      assertThat(answers)
          .as(service.log())
          .extracting(HttpResponse::statusCode)
          .isSubsetOf(200, 503)
          .contains(200);
      assertThat(answers)
          .filteredOn(answer -> answer.statusCode() == 503)
          .allMatch(answer -> answer.headers().firstValue("Retry-After").isPresent());

      for (String estimator : List.of("lfu", "lrfu")) {
        assertThat(top(service, estimator)).isEqualTo(TRUE_TOP);
      }
      assertThat(top(service, "auto")).containsExactlyInAnyOrderElementsOf(TRUE_TOP);
      assertThat(service.log()).doesNotContain("OutOfMemory");
    }
  }

  private static List<String> top(RunningService service, String estimator) {
    return service.json("/top?node=edge&estimator=" + estimator).findValuesAsString("video");
  }

  private static String distinctIdsAndHits(int first) {
    StringBuilder csv = new StringBuilder("video,node,count\n");
    for (int id = first; id < first + IDS_A_BATCH; id++) {
      csv.append("video-").append(id).append(",edge,1\n");
    }
    for (int rank = 1; rank <= TRUE_TOP.size(); rank++) {
      csv.append("hit-").append(rank).append(",edge,").append(250 - rank).append('\n');
    }
    return csv.toString();
  }

  /** Ten gigabytes of blank lines, as ten thousand gzip members. */
  private static byte[] gzipBomb() throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(member)) {
      gzip.write((" ".repeat(99) + "\n").repeat(MEGABYTE / 100).getBytes(UTF_8));
    }
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    for (int i = 0; i < 10_000; i++) {
      member.writeTo(bomb);
    }
    return bomb.toByteArray();
  }

  private static CompletableFuture<HttpResponse<String>> postLarge(
      RunningService service, int megabytes) {
    String row = "{\"video\":\"a-video-with-a-long-id\",\"node\":\"bulky\"}\n";
    byte[] megabyte = row.repeat(MEGABYTE / row.length()).getBytes(UTF_8);
    var body = HttpRequest.BodyPublishers.ofByteArrays(Collections.nCopies(megabytes, megabyte));
    return CompletableFuture.supplyAsync(
        () -> service.send(service.request("/events").POST(body)),
        work -> new Thread(work).start());
  }
}
