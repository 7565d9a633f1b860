package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Broker;
import io.marquee.testing.Eventually;
import io.marquee.testing.Network;
import io.marquee.testing.Network.Host;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;

/** Three brokers and three replicas, each on a host of its own. Their logs are kept in a folder. */
final class Testbed implements AutoCloseable {
  private static final int SIZE = 3;
  private static final int PORT = 8080;

  /** A host and its disk, on which a replica can be started again. */
  final class Replica {
    final Host host = network.addHost();
    final Endpoint api = new Endpoint("http://" + host.address() + ":" + PORT);
    private final Path log = logs.resolve("replica-" + host.address() + ".log");
    private Process process;

    private Replica() throws IOException, InterruptedException {}

    /** {@code release} is the arguments that give Java the program. */
    void start(List<String> release) throws IOException {
      List<String> command = new ArrayList<>(host.launcher());
      command.addAll(List.of("java", "-Xmx256m"));
      command.addAll(release);
      command.addAll(
          List.of(
              "serve",
              "--server.address=" + host.address(),
              "--marquee.data-dir=" + disks,
              "--marquee.auth.admin-token=" + Replicas.TOKEN,
              "--marquee.snapshot.max-replay=1s",
              "--marquee.kafka.secret=secret",
              "--marquee.kafka.replication-factor=3",
              "--marquee.kafka.advertised-address=" + host.address(),
              "--marquee.kafka.bootstrap-servers=" + bootstrapServers()));
      process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
              .start();
    }

    void awaitReady() {
      Eventually.until(() -> !process.isAlive() || api.get("/actuator/health").status() == 200);
      assertThat(process.isAlive()).as("see %s", log).isTrue();
    }

    void stop() {
      process.destroy();
      process.onExit().join();
    }

    void kill() {
      if (process != null) {
        process.destroyForcibly().onExit().join();
      }
    }

    String log() throws IOException {
      return Files.readString(log);
    }
  }

  final Network network = new Network();
  final List<Host> brokerHosts = new ArrayList<>();
  final List<Broker> brokers = new CopyOnWriteArrayList<>();
  final List<Replica> replicas = new ArrayList<>();
  private final Path disks = Files.createTempDirectory("replicas");
  private final Path logs;

  Testbed(Path logs) throws IOException, InterruptedException {
    this.logs = logs;
    for (int i = 0; i < SIZE; i++) {
      brokerHosts.add(network.addHost());
      replicas.add(new Replica());
    }
  }

  /** None has started until most have, so they start together. */
  void startBrokers() {
    IntStream.range(0, SIZE)
        .mapToObj(
            id ->
                CompletableFuture.runAsync(() -> startBroker(id), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  String bootstrapServers() {
    return brokerHosts.stream()
        .map(host -> host.address() + ":9092")
        .collect(Collectors.joining(","));
  }

  List<Endpoint> endpoints() {
    return replicas.stream().map(replica -> replica.api).toList();
  }

  @Override
  public void close() throws IOException {
    replicas.forEach(Replica::kill);
    for (Broker broker : brokers) {
      Files.copy(
          broker.folder().resolve("broker.log"),
          logs.resolve(broker.folder().getFileName() + ".log"));
      broker.close();
    }
    network.close();
    FileSystemUtils.deleteRecursively(disks);
  }

  /** The default number of copies stays at Kafka's own, which is one. */
  private void startBroker(int id) {
    String voters =
        IntStream.range(0, SIZE)
            .mapToObj(each -> each + "@" + brokerHosts.get(each).address() + ":9093")
            .collect(Collectors.joining(","));
    String properties =
        """
        node.id=%d
        listeners=PLAINTEXT://%2$s:9092,CONTROLLER://%2$s:9093
        advertised.listeners=PLAINTEXT://%2$s:9092
        controller.quorum.voters=%3$s
        offsets.topic.replication.factor=3
        transaction.state.log.replication.factor=3
        transaction.state.log.num.partitions=3
        transaction.state.log.min.isr=2
        """
            .formatted(id, brokerHosts.get(id).address(), voters);
    List<String> launcher = new ArrayList<>(brokerHosts.get(id).launcher());
    launcher.addAll(List.of("env", "KAFKA_CLUSTER_ID=marquee0testbed000000A"));
    try {
      brokers.add(new Broker(launcher, properties));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
