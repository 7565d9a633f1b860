package io.marquee.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Broker;
import io.marquee.testing.Eventually;
import io.marquee.testing.Jar;
import io.marquee.testing.Programs;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a cluster costs, for sizing one: two replicas and a broker on this machine, with the
 * processor time and the disk of each counted apart. Needs wrk. Argument: the seconds of each run
 * (10).
 */
final class ClusterCosts {
  private static final int QUERIES = 200;

  private record Cost(
      double batches, double replicaSeconds, double brokerSeconds, double diskBytes) {}

  private ClusterCosts() {}

  public static void main(String[] args) throws Exception {
    int seconds = args.length > 0 ? Integer.parseInt(args[0]) : 10;
    try (Broker broker = new Broker();
        RunningService one = new RunningService(Jar.FULL_SPEED, broker.setting());
        RunningService two = new RunningService(Jar.FULL_SPEED, broker.setting()).awaitReady()) {
      List<RunningService> replicas = List.of(one.awaitReady(), two);
      Path large = new Load(100_000, Load.BATCH_EVENTS).writeWrkScript(one.folder(), 1000);
      Path small = new Load(100_000, 1).writeWrkScript(two.folder(), 20_000);
      measure(broker, replicas, small, 6 * seconds);
      measure(broker, replicas, large, 3 * seconds);
      for (Path script : List.of(large, small)) {
        Cost cost = measure(broker, replicas, script, seconds);
        System.out.printf(
            "%s batches: %,.0f a second; each takes %,.0f µs of replicas, %,.0f µs of broker, %,.0f bytes of log%n",
            script.equals(large) ? "1,000-event" : "1-event",
            cost.batches() / seconds,
            1e6 * cost.replicaSeconds() / cost.batches(),
            1e6 * cost.brokerSeconds() / cost.batches(),
            cost.diskBytes() / cost.batches());
      }
      double[] millis = new double[QUERIES];
      for (int i = 0; i < QUERIES; i++) {
        long start = System.nanoTime();
        two.json("/top?c=200&node=edge-1");
        millis[i] = (System.nanoTime() - start) / 1e6;
      }
      Arrays.sort(millis);
      System.out.printf("/top?c=200: median %.0f ms%n", millis[QUERIES / 2]);
    }
  }

  private static Cost measure(
      Broker broker, List<RunningService> replicas, Path script, int seconds) throws Exception {
    Cost before = soFar(broker, replicas);
    String output =
        Programs.run(
            "wrk",
            "-t1",
            "-c32",
            "-d" + seconds,
            "--timeout=20",
            "-s",
            script.toString(),
            replicas.get(0).url());
    Eventually.passes(() -> assertThat(replicas.get(1).json("/nodes").has("partial")).isFalse());
    Cost after = soFar(broker, replicas);
    Load.require(!output.contains("Non-2xx"), output + replicas.get(0).log());
    return new Cost(
        Load.figure(output, "(\\d+) requests in"),
        after.replicaSeconds() - before.replicaSeconds(),
        after.brokerSeconds() - before.brokerSeconds(),
        after.diskBytes() - before.diskBytes());
  }

  private static Cost soFar(Broker broker, List<RunningService> replicas) throws IOException {
    try (Stream<Path> files = Files.walk(broker.folder())) {
      return new Cost(
          0,
          replicas.stream().mapToDouble(replica -> processorSeconds(replica.pid())).sum(),
          processorSeconds(broker.pid()),
          files
              .filter(file -> file.toString().matches(".*marquee-log-\\d+.\\d+\\.log"))
              .mapToLong(file -> file.toFile().length())
              .sum());
    }
  }

  private static double processorSeconds(long pid) {
    return ProcessHandle.of(pid).orElseThrow().info().totalCpuDuration().orElseThrow().toMillis()
        / 1e3;
  }
}
