package io.marquee.bench;

import io.marquee.testing.Jar;
import io.marquee.testing.Ports;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.RunningService;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Ingest over HTTP with the journal and every estimator on, against pipelined Redis ZINCRBY, and
 * beside a running simulation. Needs wrk and Redis. Argument: the seconds of each run (5).
 */
final class IngestSpeed {
  private static final int VIDEOS = 100_000;
  private static final int DIFFERENT_BATCHES = 2000;
  private static final int RUNS = 5;
  private static final String SIMULATION =
      """
      {"workload":"vod:days=1","mode":"on-demand","policy":["auto","ewma"],"capacity":[200,400]}""";

  private IngestSpeed() {}

  public static void main(String[] args) throws Exception {
    int seconds = args.length > 0 ? Integer.parseInt(args[0]) : 5;
    try (RunningService service = new RunningService(Jar.FULL_SPEED)) {
      Path script = new Load(VIDEOS).writeWrkScript(service.folder(), DIFFERENT_BATCHES);
      // Java goes on compiling the web stack for about a minute.
      double warming = ingestRate(service, script, 12 * seconds);
      System.out.printf("while warming up: %,.0f events/s%n", warming);
      double[] ours = new double[RUNS];
      double[] redis = new double[RUNS];
      for (int run = 0; run < RUNS; run++) {
        ours[run] = ingestRate(service, script, seconds);
        redis[run] = redisRate(service.folder());
        System.out.printf("marquee %,.0f events/s, redis %,.0f%n", ours[run], redis[run]);
      }
      System.out.printf("medians: %.1f times Redis%n", median(ours) / median(redis));

      JsonNode job = JsonMapper.shared().readTree(service.post("/simulations", SIMULATION).body());
      ingestRate(service, script, seconds);
      double beside = ingestRate(service, script, seconds);
      String state = service.json("/jobs/" + job.get("id").asString()).get("state").asString();
      Load.require(state.equals("running"), "the simulation is " + state);
      System.out.printf(
          "beside a simulation: %,.0f events/s, %.0f%% of the rate%n",
          beside, 100 * beside / median(ours));
    }
  }

  private static double ingestRate(RunningService service, Path script, int seconds)
      throws Exception {
    String wrk = Prerequisites.program("wrk").toString();
    String output =
        Load.run(
            List.of(wrk, "-t1", "-c16", "-d" + seconds, "-s", script.toString(), service.url()));
    Load.require(!output.contains("Non-2xx"), output);
    return Load.figure(output, "Requests/sec:\\s+([\\d.]+)") * Load.BATCH_EVENTS;
  }

  /** One sorted set, uniform ids, no persistence: less than Marquee is asked to do. */
  private static double redisRate(Path folder) throws Exception {
    String port = String.valueOf(Ports.free());
    String server = Prerequisites.program("redis-server").toString();
    Process redis =
        new ProcessBuilder(server, "--bind", "127.0.0.1", "--port", port, "--save", "")
            .directory(folder.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      Thread.sleep(500);
      String options =
          "-h 127.0.0.1 -p %s -q -P 100 -c 16 -n 1000000 -r %d".formatted(port, VIDEOS);
      String command = "redis-benchmark " + options + " zincrby top 1 video-__rand_int__";
      return Load.figure(Load.run(List.of(command.split(" "))), "([\\d.]+) requests per second");
    } finally {
      redis.destroyForcibly().waitFor();
    }
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
