package io.marquee.bench;

import io.marquee.testing.Ports;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Ingest over HTTP with the journal and every estimator on, by turns with Redis ZINCRBY. Needs wrk
 * and Redis.
 *
 * <p>Arguments: {@code batches}, of 1,000 events against pipelined Redis and then beside a running
 * simulation, or {@code single}, of one event against unpipelined Redis; and the seconds of each
 * run (5).
 */
final class IngestSpeed {
  private static final int VIDEOS = 100_000;
  private static final int RUNS = 5;
  private static final String SIMULATION =
      """
      {"workload":"vod:days=1","mode":"on-demand","policy":["auto","ewma"],"capacity":[200,400]}""";

  private record Shape(int events, int bodies, int connections, int pipeline, int redisRequests) {}

  private static final Shape BATCHES = new Shape(Load.BATCH_EVENTS, 2000, 16, 100, 1_000_000);
  private static final Shape SINGLE = new Shape(1, 200_000, 32, 1, 200_000);

  private final RunningService service;
  private final Shape shape;
  private final Path script;

  private IngestSpeed(RunningService service, Shape shape) throws IOException {
    this.service = service;
    this.shape = shape;
    this.script = new Load(VIDEOS, shape.events()).writeWrkScript(service.folder(), shape.bodies());
  }

  public static void main(String[] args) throws Exception {
    Shape shape = args.length > 0 && args[0].equals("single") ? SINGLE : BATCHES;
    int seconds = args.length > 1 ? Integer.parseInt(args[1]) : 5;
    try (RunningService service = new RunningService(Load.javaOptions("-Xmx2g"))) {
      IngestSpeed bench = new IngestSpeed(service, shape);
      double rate = bench.compare(seconds);
      if (shape.equals(BATCHES)) {
        bench.timeBesideSimulation(seconds, rate);
      }
    }
  }

  /** Returns our median rate. Java goes on compiling the web stack for about a minute. */
  private double compare(int seconds) throws Exception {
    double first = ingestRate(2 * seconds);
    System.out.printf("at first: %,.0f events/s, %.2f times Redis%n", first, first / redisRate());
    System.out.printf("while warming up: %,.0f events/s%n", ingestRate(10 * seconds));
    double[] ours = new double[RUNS];
    double[] redis = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      ours[run] = ingestRate(seconds);
      redis[run] = redisRate();
      System.out.printf(
          "marquee %,.0f events/s, redis %,.0f: %.2f%n",
          ours[run], redis[run], ours[run] / redis[run]);
    }
    System.out.printf("medians: %.2f times Redis%n", median(ours) / median(redis));
    return median(ours);
  }

  private void timeBesideSimulation(int seconds, double alone) throws Exception {
    JsonNode job = JsonMapper.shared().readTree(service.post("/simulations", SIMULATION).body());
    ingestRate(seconds);
    double beside = ingestRate(seconds);
    String state = service.json("/jobs/" + job.get("id").asString()).get("state").asString();
    Load.require(state.equals("running"), "the simulation is " + state);
    System.out.printf(
        "beside a simulation: %,.0f events/s, %.0f%% of the rate%n", beside, 100 * beside / alone);
  }

  private double ingestRate(int seconds) throws Exception {
    return Load.wrk(shape.connections(), seconds, "-s", script.toString(), service.url())
        * shape.events();
  }

  /** One sorted set, uniform ids, no persistence: less than Marquee is asked to do. */
  private double redisRate() throws Exception {
    String port = String.valueOf(Ports.free());
    String server = Prerequisites.program("redis-server").toString();
    Process redis =
        new ProcessBuilder(server, "--bind", "127.0.0.1", "--port", port, "--save", "")
            .directory(service.folder().toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      Thread.sleep(500);
      String options =
          "-h 127.0.0.1 -p %s -q -P %d -c %d -n %d -r %d"
              .formatted(
                  port, shape.pipeline(), shape.connections(), shape.redisRequests(), VIDEOS);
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
