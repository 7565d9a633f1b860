package io.marquee.edge;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.input.BadInputException;
import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Plays a workload at two real caches for each node, side by side. One of each pair has the jar's
 * agent, and the jar's service guides them all.
 */
final class Trial implements AutoCloseable {
  /** Starts an empty cache with the agent's snippets. */
  interface Starter {
    Edge start(AgentSetup setup, Origin origin, long limitBytes) throws Exception;
  }

  private record Pair(Edge plain, Edge guided, RunningAgent agent) {}

  private static final int OCCUPANCY_SAMPLES = 12;

  /** An agent may be behind by this share of the objects in its cache. */
  private static final double MAX_UNREAD_SHARE = 0.04;

  /** nginx's cache manager sleeps this long at first, whatever is asked of it. */
  private static final long FIRST_SLEEP_NANOS = TimeUnit.SECONDS.toNanos(11);

  private final FleetWorkload workload;
  private final String favour;
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final Map<String, Pair> pairs = new LinkedHashMap<>();
  private final Map<String, AgentPace> paces = new LinkedHashMap<>();
  private final Origin plainOrigin;
  private final Origin guidedOrigin;

  private Trial(FleetWorkload workload, String favour) {
    this.favour = favour;
    this.workload = workload;
    plainOrigin = closeLater(new Origin(workload::sizeOf));
    guidedOrigin = closeLater(new Origin(workload::sizeOf));
  }

  static TrialResult run(
      String cache,
      Starter starter,
      FleetWorkload workload,
      Duration warmup,
      String favour,
      Path folder)
      throws Exception {
    try (Trial trial = new Trial(workload, favour)) {
      trial.start(starter, folder);
      return trial.play(cache, warmup);
    }
  }

  /** What {@code simulate} says that {@code guided} saves, in caches that hold so much. */
  static double simulate(
      FleetWorkload workload, Duration warmup, String favour, double heldBytes, Path folder)
      throws Exception {
    Path log = Files.createTempFile(folder, "fleet", ".log");
    workload.writeTo(log);
    List<String> line = new ArrayList<>(List.of("simulate", "--trace", log.toString(), "--json"));
    line.addAll(
        List.of(
            "--unit",
            "objects",
            "--policy",
            "lru",
            "--policy",
            favour.equals("disk") ? "guided:favour=disk" : "guided"));
    line.addAll(
        List.of("--warmup", warmup.toSeconds() + "s", "--capacity", Math.round(heldBytes) + "B"));
    Jar.Outcome outcome = Jar.run(Jar.FULL_SPEED, line);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    JsonNode results = JsonMapper.shared().readTree(outcome.out()).get("results");
    return 1
        - results.at("/1/upstreamBytes").asDouble() / results.at("/0/upstreamBytes").asDouble();
  }

  @Override
  public void close() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  private void start(Starter starter, Path folder) throws Exception {
    RunningService service = closeLater(new RunningService(Jar.FULL_SPEED));
    long lastStartedNanos = 0;
    for (String node : workload.nodes()) {
      AgentSetup setup = AgentSetup.in(folder, true);
      long limit = workload.limitBytes();
      Edge plain = closeLater(starter.start(AgentSetup.in(folder, true), plainOrigin, limit));
      Edge guided = closeLater(starter.start(setup, guidedOrigin, limit));
      lastStartedNanos =
          guided instanceof Nginx ? System.nanoTime() : System.nanoTime() - FIRST_SLEEP_NANOS;
      RunningAgent agent =
          closeLater(
              new RunningAgent(
                  setup,
                  service.url(),
                  "edge-" + pairs.size(),
                  limit,
                  "--gate",
                  setup.gate().toString(),
                  "--favour",
                  favour));
      pairs.put(node, new Pair(plain, guided, agent));
    }
    double objects =
        workload.limitBytes()
            / workload.requests().stream()
                .mapToInt(each -> workload.sizeOf(each.line().path()))
                .average()
                .orElseThrow();
    for (Map.Entry<String, Pair> pair : pairs.entrySet()) {
      paces.put(
          pair.getKey(),
          new AgentPace(
              pair.getValue().agent().awaitUp(), (int) Math.max(2, MAX_UNREAD_SHARE * objects)));
    }
    TimeUnit.NANOSECONDS.sleep(lastStartedNanos + FIRST_SLEEP_NANOS - System.nanoTime());
  }

  private TrialResult play(String cache, Duration warmup) throws Exception {
    List<FleetWorkload.Request> requests = workload.requests();
    long scoredFrom = requests.get(0).line().second() + warmup.toSeconds();
    int first = (int) requests.stream().filter(each -> each.line().second() < scoredFrom).count();
    if (first == requests.size()) {
      throw new BadInputException("the trace ends within the warm-up; shorten --warmup");
    }
    play(requests.subList(0, first));
    List<JsonNode> before = statuses();
    long plainBefore = plainOrigin.sentBytes();
    long guidedBefore = guidedOrigin.sentBytes();
    long missesBefore = guidedOrigin.requests();
    LongSummaryStatistics plainHeld = new LongSummaryStatistics();
    LongSummaryStatistics guidedHeld = new LongSummaryStatistics();
    int step = (requests.size() - first) / OCCUPANCY_SAMPLES + 1;
    for (int from = first; from < requests.size(); from += step) {
      play(requests.subList(from, Math.min(from + step, requests.size())));
      for (Pair pair : pairs.values()) {
        plainHeld.accept(pair.plain().heldBytes());
        guidedHeld.accept(pair.guided().heldBytes());
      }
    }
    List<JsonNode> after = statuses();
    ToDoubleFunction<String> rise = field -> sum(after, field) - sum(before, field);
    return new TrialResult(
        cache,
        plainOrigin.sentBytes() - plainBefore,
        guidedOrigin.sentBytes() - guidedBefore,
        plainHeld.getAverage(),
        guidedHeld.getAverage(),
        rise.applyAsDouble("/touches") / (guidedOrigin.requests() - missesBefore),
        1
            - rise.applyAsDouble("/savings/originBytes")
                / rise.applyAsDouble("/savings/lruOriginBytes"),
        1
            - rise.applyAsDouble("/savings/writtenBytes")
                / rise.applyAsDouble("/savings/lruWrittenBytes"),
        rise.applyAsDouble("/matchedRequests") / rise.applyAsDouble("/requests"));
  }

  private void play(List<FleetWorkload.Request> requests) throws IOException, InterruptedException {
    for (FleetWorkload.Request request : requests) {
      Pair pair = pairs.get(request.node());
      int size = workload.sizeOf(request.line().path());
      paces.get(request.node()).awaitTurn();
      Replayer.fetch(pair.guided(), request.line(), size);
      Replayer.fetch(pair.plain(), request.line(), size);
    }
  }

  private List<JsonNode> statuses() throws IOException, InterruptedException {
    List<JsonNode> statuses = new ArrayList<>();
    for (AgentPace pace : paces.values()) {
      statuses.add(pace.awaitUnread(0));
    }
    return statuses;
  }

  private static double sum(List<JsonNode> statuses, String field) {
    return statuses.stream().mapToDouble(status -> status.requiredAt(field).asDouble()).sum();
  }

  private <T extends AutoCloseable> T closeLater(T part) {
    started.push(part);
    return part;
  }
}
