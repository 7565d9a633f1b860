package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Eventually;
import io.marquee.testing.RunningService;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A service whose limit on state is beyond its heap, so that some batch cannot be applied. */
@Tag("experiment")
class OutOfHeapIT {
  private static final int ROWS = 40_000;
  private static final int COUNT = 16;
  private static final int MOST_BATCHES = 30;

  @Test
  void itStopsAndTheNextStartHasTheBatchWhole(@TempDir Path data) throws Exception {
    String folder = "--marquee.data-dir=" + data;
    int batches = 0;
    List<String> smallHeap = List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");
    try (RunningService service =
        new RunningService(smallHeap, folder, "--marquee.limits.max-state=9GB")) {
      HttpResponse<String> answer;
      do {
        answer = post(service, ++batches);
      } while (answer.statusCode() == 200 && batches < MOST_BATCHES);

      assertThat(answer.statusCode()).as(service.log()).isEqualTo(503);
      Eventually.until(() -> ProcessHandle.of(service.pid()).isEmpty());
      assertThat(service.log()).contains("A change was cut short");
    }
    try (RunningService restarted = new RunningService(folder)) {
      assertThat(post(restarted, batches).body()).contains("\"duplicate\":true");
      assertThat(restarted.json("/nodes").at("/nodes/0/requests").asLong())
          .isEqualTo((long) batches * ROWS * COUNT);
    }
  }

  private static HttpResponse<String> post(RunningService service, int batch) {
    String csv =
        IntStream.range(0, ROWS)
            .mapToObj(row -> batch + "-" + row + "," + COUNT + "\n")
            .collect(Collectors.joining("", "video,count\n", ""));
    return service.send(
        service
            .request("/events")
            .header("Idempotency-Key", "batch-" + batch)
            .POST(HttpRequest.BodyPublishers.ofString(csv)));
  }
}
