package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.RunningService;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * Ten days of event time in a 1 GB heap, paced to take at least half an hour. What a service holds
 * must level off. The state has its default limit; those on history are set so that it reaches
 * them.
 */
@Tag("experiment")
class SoakIT {
  private static final int TICKS = 3600;
  private static final int SAMPLES = 30;
  private static final long TICK_NANOS = 500_000_000;
  private static final Pattern HEAP =
      Pattern.compile("(?m)^jvm_memory_used_bytes\\{area=\"heap\".*} (\\S+)");
  private static final List<String> QUERIES =
      List.of(
          "/top?node=%s",
          "/advice?video=title-1&node=%s",
          "/top?estimator=lrfu&c=1000&node=%s",
          "/scoreboard?node=%s",
          "/top?estimator=mipd&node=%s",
          "/guidance?capacity=1TB&node=%s",
          "/top?horizon=24h",
          "/nodes");

  private record Sample(double heapMb, double threads, double files, double diskMb) {}

  private final SoakTraffic traffic = new SoakTraffic();
  private final Deque<String> jobs = new ArrayDeque<>();

  @Test
  void heapThreadsFilesAndDiskLevelOff() throws Exception {
    try (RunningService service =
        new RunningService(
            List.of("-Xmx1g", "-XX:+UseG1GC"),
            "--marquee.journal.max-size=64MB",
            "--marquee.ingest.max-keys=500",
            "--marquee.jobs.kept=15")) {
      List<Sample> samples = new ArrayList<>();
      for (int tick = 1; tick <= TICKS; tick++) {
        long began = System.nanoTime();
        load(service, tick);
        if (tick % (TICKS / SAMPLES) == 0) {
          samples.add(sample(service));
          System.out.println("tick " + tick + ": " + samples.get(samples.size() - 1));
        }
        TimeUnit.NANOSECONDS.sleep(began + TICK_NANOS - System.nanoTime());
      }

      assertThat(service.log()).doesNotContain("ERROR", "OutOfMemory", "want of heap");
      assertThat(service.metric("marquee_forgotten_videos_total")).isPositive();
      assertThat(service.metric("marquee_storage_failures_total")).isZero();
      assertLevel(samples, Sample::heapMb, 25);
      assertLevel(samples, Sample::threads, 5);
      assertLevel(samples, Sample::files, 5);
      assertLevel(samples, Sample::diskMb, 25);
    }
  }

  private void load(RunningService service, int tick) {
    HttpRequest.Builder post =
        service
            .request(tick % 10 == 0 ? "/events/stream" : "/events")
            .header("Idempotency-Key", "batch-" + tick)
            .POST(HttpRequest.BodyPublishers.ofString(traffic.nextBatch()));
    assertThat(answered(service.send(post)).body()).contains("\"accepted\":" + SoakTraffic.ROWS);
    String node = traffic.someNode();
    answered(service.get(QUERIES.get(tick % QUERIES.size()).formatted(node)));
    if (tick % 60 == 0) {
      answered(service.get("/actuator/prometheus"));
      startJob(service, "/plans", "{'type':'fill','node':'%s','capacity':5000}".formatted(node));
    }
    if (tick % 480 == 0) {
      var listings = HttpRequest.BodyPublishers.ofString(traffic.listings());
      answered(service.send(service.request("/catalogue").PUT(listings)));
      startJob(
          service, "/simulations", "{'journal':'6h','node':'%s','policy':'lru'}".formatted(node));
    }
  }

  /** Each job is checked when the tenth after it starts. */
  private void startJob(RunningService service, String route, String request) {
    HttpResponse<String> started = answered(service.post(route, request.replace('\'', '"')));
    jobs.add(started.headers().firstValue("Location").orElseThrow());
    if (jobs.size() > 10) {
      JsonNode job = service.json(jobs.remove());
      assertThat(job.get("state").asString()).as("%s", job.get("error")).isEqualTo("done");
    }
  }

  private static HttpResponse<String> answered(HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as("%s: %s", answer.uri(), answer.body()).isBetween(200, 299);
    return answer;
  }

  private static Sample sample(RunningService service) throws Exception {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    ProcessBuilder collect =
        new ProcessBuilder(jcmd.toString(), Long.toString(service.pid()), "GC.run");
    assertThat(collect.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor()).isZero();
    double heap =
        HEAP.matcher(service.get("/actuator/prometheus").body())
            .results()
            .mapToDouble(pool -> Double.parseDouble(pool.group(1)))
            .sum();
    try (Stream<Path> files = Files.list(service.folder().resolve("data"))) {
      // A snapshot that is being written comes and goes.
      long disk =
          files
              .filter(file -> !file.toString().endsWith(".tmp"))
              .mapToLong(file -> file.toFile().length())
              .sum();
      return new Sample(
          Math.rint(heap / 1e6),
          service.metric("jvm_threads_live_threads"),
          service.metric("process_files_open_files"),
          Math.rint((double) disk / 1e6));
    }
  }

  /** The first third fills the limits. The last may be no higher than the second, but for noise. */
  private static void assertLevel(List<Sample> samples, ToDoubleFunction<Sample> of, double noise) {
    double second = median(samples.subList(SAMPLES / 3, 2 * SAMPLES / 3), of);
    double last = median(samples.subList(2 * SAMPLES / 3, SAMPLES), of);
    assertThat(last).as("%s", samples).isPositive().isLessThanOrEqualTo(second + noise);
  }

  private static double median(List<Sample> samples, ToDoubleFunction<Sample> of) {
    return samples.stream().mapToDouble(of).sorted().toArray()[samples.size() / 2];
  }
}
