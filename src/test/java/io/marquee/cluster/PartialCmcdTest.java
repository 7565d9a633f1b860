package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Portion;
import io.marquee.ingest.Views;
import io.marquee.store.Intake;
import io.marquee.store.Listings;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.marquee.store.Rankings;
import io.marquee.store.RecentKeys;
import io.marquee.testing.CmcdCases;
import io.marquee.testing.CmcdCases.Case;
import io.marquee.testing.Logs;
import io.marquee.testing.Slow;
import io.marquee.testing.Snapshots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** CMCD on only some requests of a view, alone and in a cluster. */
class PartialCmcdTest {
  private static final int PARTITIONS = 5;

  static Stream<Case> cases() {
    return CmcdCases.all();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void inOneBatchBackwardsThroughSend(Case given) {
    List<String> backwards = new ArrayList<>(given.lines());
    Collections.reverse(backwards);
    Intake intake = newIntake();
    intake.accept(Logs.asSent(Logs.read(String.join("", backwards))), null);
    assertCounted(intake.state(), given);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void withASnapshotAfterEachRequest(Case given) {
    Intake intake = newIntake();
    for (String line : given.lines()) {
      intake.accept(Logs.read(line), null);
      intake = Snapshots.restored(intake, newIntake());
    }
    assertCounted(intake.state(), given);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void inAClusterWhereEachBatchIsSentTwice(Case given) {
    Partitions cluster = new Partitions(PARTITIONS);
    assertThat(cluster.partitioner.homeOf("heron"))
        .isNotEqualTo(cluster.partitioner.homeOf("/vod/heron"));
    cluster.deliver(split(cluster.partitioner, given.lines().get(0)));
    for (String line : given.lines()) {
      // The first try never reaches the log, and the third is a retry of what did.
      split(cluster.partitioner, line);
      cluster.deliver(split(cluster.partitioner, line));
      cluster.deliver(split(cluster.partitioner, line));
    }
    assertCounted(cluster.rankings, given);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void inAClusterWhereOnlyTheOpeningRequestsShareAReplica(Case given) {
    Partitions cluster = new Partitions(PARTITIONS);
    boolean opensWithoutCid = given.log().contains("cid") && !given.lines().get(0).contains("cid");
    int opening = opensWithoutCid ? Math.min(4, given.lines().size()) : 0;
    for (int i = 0; i < given.lines().size(); i++) {
      ChangePartitioner replica =
          i < opening
              ? cluster.partitioner
              : new ChangePartitioner(PARTITIONS, Partitions.BLUEPRINT);
      cluster.deliver(split(replica, given.lines().get(i)));
    }
    assertCounted(cluster.rankings, given);
  }

  @Test
  void aTitleWhoseViewsBeginWithoutTheCidGetsItsSizeAndUrlInItsOwnPartition() {
    Partitions cluster = new Partitions(PARTITIONS);
    Case given = cases().filter(each -> each.name().startsWith("cid and sid")).findFirst().get();
    given.lines().forEach(line -> cluster.deliver(split(cluster.partitioner, line)));
    Listings.Entry title =
        cluster
            .ask(
                cluster.partitioner.homeOf("/vod/heron"),
                new ReplicaQuestion.FindListings(List.of("/vod/heron")))
            .get(0);
    assertThat(title.size()).isEqualTo(3000);
    assertThat(title.playedUrl()).isEqualTo("/vod/heron/manifest.mpd");
  }

  @Test
  @Slow
  void theLongestIdsAndUrlsStillFitKafkasRecords() {
    StringBuilder log = new StringBuilder();
    for (int row = 0; row < 9000; row++) {
      String url = "/vod/" + (row < 1500 ? "long-name-".repeat(90) : "") + row + "/a.mpd";
      log.append(Logs.line(row * 999L, row, url + "?CMCD=cid%3Dc" + row + "%2Csid%3Ds", 1L << 34));
    }
    Partitions cluster = new Partitions(1);
    cluster.deliver(split(cluster.partitioner, log.toString()));
    assertThat(cluster.rankings.nodes().get(0).requests()).isEqualTo(9000);
  }

  private static Iterable<LogMessage.Addressed> split(ChangePartitioner replica, String line) {
    EventBatch batch = Logs.read(line);
    RecentKeys.Key key = RecentKeys.Key.of(line, batch);
    Views.unlink(batch);
    return replica.split(batch, key);
  }

  private static Intake newIntake() {
    return Partitions.BLUEPRINT.newIntake(Portion.WHOLE);
  }

  private static void assertCounted(Rankings rankings, Case given) {
    Map<String, Long> views =
        rankings.top(new Query(null, "lfu", 10)).items().stream()
            .collect(Collectors.toMap(Ranking.Item::video, item -> item.score().longValue()));
    assertThat(views).isEqualTo(given.views());
    assertThat(rankings.nodes().get(0).videos()).isEqualTo(1);
    assertThat(
            rankings.scoreboard(null, 10).edge().stream()
                .mapToDouble(period -> period.hits().bytes())
                .sum())
        .isEqualTo(1000.0 * given.lines().size());
  }
}
