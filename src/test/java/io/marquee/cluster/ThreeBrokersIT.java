package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.cluster.Testbed.Replica;
import io.marquee.testing.Broker;
import io.marquee.testing.Eventually;
import io.marquee.testing.Jar;
import io.marquee.testing.Network.Host;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/**
 * Faults under load on a {@link Testbed}, with {@link Senders} checking the history. The test runs
 * {@link #main} on a network of its own, and leaves the logs under {@code target/three-brokers}.
 */
@Tag("experiment")
class ThreeBrokersIT {
  private static final String FIRST_RELEASE = "ef9f51a";
  private static final List<String> THIS_RELEASE = List.of("-jar", Jar.PATH.toString());
  private static final int BALLAST_BATCH = 5000;
  private static final int MOST_BALLAST = 1_000_000;

  /** Two thirds of the default limit in this heap, so that three replicas' worth cannot be held. */
  private static final long FULL_BYTES = 32_000_000;

  private static final long PAUSE_MILLIS = 150;

  @Test
  void anUpgradeARestartDeadBrokersAndCutLinksLoseAndDoubleNothing(@TempDir Path folder)
      throws Exception {
    Prerequisites.require(
        Programs.attempt("git", "cat-file", "-e", FIRST_RELEASE).exitCode() == 0,
        "needs the history of the repository");
    String build =
        """
        git archive %s src/main | tar -x -C "$0"
        "$1/bin/javac" -proc:none -parameters -nowarn -d "$0/src/main/resources" -cp "$(cat target/classpath)" $(find "$0" -name '*.java')
        """
            .formatted(FIRST_RELEASE);
    Programs.run("bash", "-ec", build, folder.toString(), System.getProperty("java.home"));

    Path logs = Path.of("target", "three-brokers").toAbsolutePath();
    FileSystemUtils.deleteRecursively(logs);
    Files.createDirectories(logs);
    String script =
        "set -o pipefail; java -cp \"target/test-classes:target/classes:$(cat target/classpath)\" %s '%s' '%s' 2>&1 | tee '%2$s/test.log'"
            .formatted(ThreeBrokersIT.class.getName(), logs, folder.resolve("src/main/resources"));
    System.out.print(Programs.runIsolated(script, Path.of("").toAbsolutePath()));
  }

  /** Takes a folder for the logs, and the first release's classes. */
  public static void main(String[] args) {
    int exitCode = 0;
    try (Testbed bed = new Testbed(Path.of(args[0]))) {
      bed.startBrokers();
      assertNewTopicsHaveThreeCopies(bed);
      Senders senders = startFirstRelease(bed, args[1]);
      upgrade(bed, senders);
      int coldVideos = fillTheHeaps(bed);
      restartOneByOne(bed, senders);
      assertNoneForgotten(bed, coldVideos);
      cutLinks(bed, senders);
      killEachBroker(bed, senders);

      System.out.printf("%,d batches acknowledged, and each counted once%n", senders.finish());
      assertNoneForgotten(bed, coldVideos);
      for (Replica replica : bed.replicas) {
        assertThat(replica.log().lines())
            .noneMatch(line -> line.matches(".*(OutOfMemoryError|cannot go on|no longer has).*"));
      }
    } catch (Exception | AssertionError e) {
      e.printStackTrace();
      exitCode = 1;
    }
    System.exit(exitCode);
  }

  private static void assertNewTopicsHaveThreeCopies(Testbed bed) throws InterruptedException {
    Duration day = Duration.ofDays(1);
    ClusterSettings unset =
        new ClusterSettings(
            bed.bootstrapServers(), "new", 1, -1, 1, day, day, day, Path.of(""), null, Map.of());
    assertThat(Topics.prepare(unset).copies()).isEqualTo(3);
  }

  private static Senders startFirstRelease(Testbed bed, String classes) throws IOException {
    String classpath = classes + ":" + Files.readString(Path.of("target/classpath")).strip();
    for (Replica replica : bed.replicas) {
      replica.start(List.of("-cp", classpath, "io.marquee.cli.Main"));
    }
    bed.replicas.forEach(Replica::awaitReady);
    Senders senders = new Senders(bed::endpoints, "load", PAUSE_MILLIS);
    recover("the first release has started", bed.endpoints(), senders);
    return senders;
  }

  private static void upgrade(Testbed bed, Senders senders) throws IOException {
    for (Replica replica : bed.replicas) {
      replica.stop();
      replica.start(THIS_RELEASE);
      replica.awaitReady();
      recover("a replica is upgraded", bed.endpoints(), senders);
      assertThat(replica.log()).contains("marquee-log has min.insync.replicas=1");
    }
  }

  private static void killEachBroker(Testbed bed, Senders senders) throws IOException {
    for (Broker broker : bed.brokers) {
      awaitThreeCopies(bed);
      broker.kill();
      recover("a broker dies", bed.endpoints(), senders);
      broker.start();
    }
  }

  private static void cutLinks(Testbed bed, Senders senders) throws Exception {
    Replica alone =
        Collections.max(
            bed.replicas,
            Comparator.comparing(each -> each.api.metric("marquee_cluster_held_partitions")));
    for (Host broker : bed.brokerHosts) {
      bed.network.cut(alone.host, broker);
    }
    recover(
        "a replica is cut off from Kafka",
        bed.endpoints().stream().filter(each -> !each.equals(alone.api)).toList(),
        senders);
    assertThat(alone.api.post("/events?node=cut", "cut", Senders.batch()).status()).isEqualTo(503);
    bed.network.heal();
    recover("it is back", bed.endpoints(), senders);

    for (int i = 0; i < bed.replicas.size(); i++) {
      bed.network.cut(
          bed.replicas.get(i).host, bed.replicas.get((i + 1) % bed.replicas.size()).host);
    }
    assertThat(bed.endpoints()).anyMatch(each -> each.get("/nodes").status() == 503);
    senders.awaitMore();
    System.out.println("replicas are cut off from each other: " + senders.takeOutcomes());
    bed.network.heal();
    recover("they are back", bed.endpoints(), senders);
  }

  /** Adds videos until a replica has little heap to spare, and returns how many. */
  private static int fillTheHeaps(Testbed bed) {
    Eventually.until(
        () ->
            bed.endpoints().stream()
                .allMatch(each -> each.metric("marquee_cluster_held_partitions") == 2));
    Endpoint first = bed.endpoints().get(0);
    int videos = 0;
    for (; first.metric("marquee_state_size_bytes") < FULL_BYTES; videos += BALLAST_BATCH) {
      assertThat(videos).isLessThan(MOST_BALLAST);
      String body =
          IntStream.range(videos, videos + BALLAST_BATCH)
              .mapToObj("{\"video\":\"cold-%d\"}\n"::formatted)
              .collect(Collectors.joining());
      String key = "ballast-" + videos;
      Eventually.until(() -> first.post("/events?node=ballast", key, body).status() == 200);
      first.fullAnswer("/nodes");
    }
    return videos;
  }

  private static void restartOneByOne(Testbed bed, Senders senders) throws IOException {
    bed.replicas.forEach(Replica::kill);
    for (Replica replica : bed.replicas) {
      replica.start(THIS_RELEASE);
      replica.awaitReady();
      senders.awaitMore();
    }
    recover("all have started again", bed.endpoints(), senders);
    assertThat(bed.replicas.get(0).log()).contains("No room for partition");
  }

  private static void assertNoneForgotten(Testbed bed, int videos) {
    assertThat(bed.endpoints().get(0).fullAnswer("/nodes").get("nodes"))
        .filteredOn(node -> node.get("node").asString().equals("ballast"))
        .extracting(node -> node.get("videos").asInt())
        .containsExactly(videos);
    System.out.printf("%,d cold videos, and none forgotten%n", videos);
  }

  private static void recover(String event, List<Endpoint> answering, Senders senders) {
    long start = System.nanoTime();
    answering.forEach(replica -> replica.fullAnswer("/nodes"));
    double seconds = (System.nanoTime() - start) / 1e9;
    senders.awaitMore();
    System.out.printf(
        "%s: full answers after %.1f s; %s%n", event, seconds, senders.takeOutcomes());
  }

  private static void awaitThreeCopies(Testbed bed) {
    List<String> topics =
        List.of(
            "marquee-log",
            "marquee-events",
            "marquee-state-changelog",
            "__transaction_state",
            "__consumer_offsets");
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", bed.bootstrapServers()))) {
      Eventually.until(
          () ->
              admin.describeTopics(topics).allTopicNames().get().values().stream()
                  .flatMap(topic -> topic.partitions().stream())
                  .allMatch(partition -> partition.isr().size() == 3));
    }
  }
}
