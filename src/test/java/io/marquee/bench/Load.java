package io.marquee.bench;

import io.marquee.testing.Prerequisites;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.apache.commons.rng.simple.RandomSource;

/** The traffic of the service benchmarks: NDJSON batches, Zipf 0.8, eight nodes. */
final class Load {
  static final int BATCH_EVENTS = 1000;
  static final int NODES = 8;

  private final UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(1L);
  private final DiscreteSampler ranks;
  private final int batchEvents;

  Load(int videos) {
    this(videos, BATCH_EVENTS);
  }

  Load(int videos, int batchEvents) {
    this.batchEvents = batchEvents;
    ranks = RejectionInversionZipfSampler.of(random, videos, 0.8);
  }

  static String id(int rank) {
    return "video-" + rank;
  }

  int nextRank() {
    return ranks.sample();
  }

  String nextNode() {
    return "edge-" + random.nextInt(NODES);
  }

  /** Events without a time, so that they take the time of receipt however often they are sent. */
  String nextBatch() {
    StringBuilder batch = new StringBuilder();
    for (int i = 0; i < batchEvents; i++) {
      batch.append("{\"video\":\"").append(id(nextRank()));
      batch.append("\",\"node\":\"").append(nextNode()).append("\"}\n");
    }
    return batch.toString();
  }

  /** Has each of the videos requested once. */
  static void requestEach(RunningService service, int videos, int nodes) {
    StringBuilder csv = new StringBuilder();
    for (int rank = 1; rank <= videos; rank++) {
      csv.append(id(rank)).append(",edge-").append(rank % nodes).append('\n');
      if (rank % 100_000 == 0 || rank == videos) {
        require(service.post("/events", "video,node\n" + csv).statusCode() == 200, "ingest failed");
        csv.setLength(0);
      }
    }
  }

  /** A wrk script that posts the given number of different batches in turn. */
  Path writeWrkScript(Path folder, int batches) throws IOException {
    StringBuilder script = new StringBuilder("local bodies = [[");
    for (int i = 0; i < batches; i++) {
      script.append(nextBatch()).append('|');
    }
    script.append(
        """
        ]]
        local requests, sent = {}, 0
        function init()
          for body in bodies:gmatch("[^|]+") do
            requests[#requests + 1] = wrk.format("POST", "/events", nil, body)
          end
        end
        function request()
          sent = sent + 1
          return requests[sent % #requests + 1]
        end
        """);
    return Files.writeString(folder.resolve("batches.lua"), script);
  }

  /** A wrk script that gets some paths in turn. */
  static Path writeGetScript(Path folder, Stream<String> paths) throws IOException {
    return Files.writeString(
        folder.resolve("paths.lua"),
        """
        local paths = [[%s]]
        local requests, sent = {}, 0
        function init()
          for path in paths:gmatch("%%S+") do requests[#requests + 1] = wrk.format("GET", path) end
        end
        function request()
          sent = sent + 1
          return requests[sent %% #requests + 1]
        end
        """
            .formatted(paths.collect(Collectors.joining("\n"))));
  }

  /** The requests a second that wrk gets answered. */
  static double wrk(int connections, int seconds, String... target)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Prerequisites.program("wrk").toString(), "-t1"));
    command.addAll(List.of("-c" + connections, "-d" + seconds, "--timeout=60"));
    command.addAll(List.of(target));
    String output = run(command);
    require(!output.contains("Non-2xx"), output);
    return figure(output, "Requests/sec:\\s+([\\d.]+)");
  }

  /** These, and then any in the property {@code service}, such as a profiler's. */
  static List<String> javaOptions(String... usual) {
    return Stream.concat(Stream.of(usual), Stream.of(System.getProperty("service", "").split(" ")))
        .filter(option -> !option.isEmpty())
        .toList();
  }

  /** Runs a program to its end, and returns what it printed. */
  static String run(List<String> command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    require(process.waitFor() == 0, command.get(0) + " failed: " + output);
    return output;
  }

  /** The number in the first group of the last match. */
  static double figure(String output, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(output);
    return Double.parseDouble(
        matcher
            .results()
            .reduce((earlier, later) -> later)
            .orElseThrow(() -> new IllegalStateException("no " + pattern + " in " + output))
            .group(1));
  }

  static void require(boolean condition, String failure) {
    if (!condition) {
      throw new IllegalStateException(failure);
    }
  }
}
