package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Jar;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.RunningService;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderIT {
  @TempDir Path data;

  private static long requests(RunningService service) {
    return service.json("/nodes").at("/nodes/0/requests").asLong();
  }

  /** To the process, a limit on file sizes is a disk that fills in the middle of a write. */
  private static void limitFileSize(RunningService service, String bytes) throws Exception {
    String prlimit = Prerequisites.program("prlimit").toString();
    Process limit =
        new ProcessBuilder(prlimit, "--pid", "" + service.pid(), "--fsize=" + bytes + ":").start();
    assertThat(limit.waitFor()).isZero();
  }

  @Test
  void aFullDiskIsRefusedAndRecoveredFromAndAStopIsClean() throws Exception {
    String large = "video\n" + "a-long-enough-id\n".repeat(20_000);
    try (RunningService service = new RunningService("--marquee.data-dir=" + data)) {
      service.post("/events", "video\nbefore\n");
      limitFileSize(service, "100000");

      HttpResponse<String> refused = service.post("/events", large);
      assertThat(refused.statusCode()).isEqualTo(503);
      assertThat(refused.headers().firstValue("Retry-After")).isPresent();
      assertThat(refused.body()).contains("the journal cannot be written");
      assertThat(requests(service)).isEqualTo(1);
      assertThat(service.get("/actuator/prometheus").body())
          .contains("marquee_journal_failures_total 1.0");

      limitFileSize(service, "unlimited");
      assertThat(service.post("/events", large).statusCode()).isEqualTo(200);
    }
    try (RunningService service =
        new RunningService("--marquee.data-dir=" + data, "--marquee.limits.max-nodes=1")) {
      assertThat(requests(service)).isEqualTo(20_001);
      assertThat(service.post("/events", "video,node\na,default\na,second\n").body())
          .contains("\"accepted\":1", "\"line\":3", "marquee.limits.max-nodes is 1");

      Jar.Outcome second = Jar.run("--marquee.data-dir=" + data, "--server.port=0");
      assertThat(second.exitCode()).isEqualTo(2);
      assertThat(second.err()).contains("is in use by another Marquee process").hasLineCount(1);

      service.stop();
      assertThat(Files.exists(data.resolve("snapshot-0000000001.bin"))).isTrue();
    }
  }
}
