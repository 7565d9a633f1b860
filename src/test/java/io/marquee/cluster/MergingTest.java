package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Portion;
import io.marquee.forecast.Scoreboard;
import io.marquee.ingest.Listing;
import io.marquee.store.Intake;
import io.marquee.store.Listings;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Rankings;
import io.marquee.store.RecentKeys;
import io.marquee.store.Standing;
import io.marquee.store.Watermark;
import io.marquee.testing.Globo;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Partitions, merged, against one engine that has every event. */
public class MergingTest {
  private static final long START = 1_767_225_600L * Micros.SECOND;
  private static final List<String> EXACT =
      List.of("mipd", "lrfu", "ewma", "lfu", "lru", "basic", "des");

  private final Intake whole = Partitions.BLUEPRINT.newIntake(Portion.WHOLE);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  @Slow
  void answersEqualThoseOfOneEngine(int count) {
    Partitions cluster = new Partitions(count);
    // Each batch goes to another replica, which has seen none of its viewers.
    for (int number = 0; number < 12; number++) {
      cluster.deliver(
          new ChangePartitioner(count, Partitions.BLUEPRINT).split(batch(number), null));
      whole.accept(batch(number), null);
    }

    assertThat(cluster.rankings.nodes()).isEqualTo(whole.state().nodes());
    for (String node : new String[] {null, "n1", "unheard of"}) {
      Watermark merged = cluster.rankings.watermark(node);
      Watermark alone = whole.state().watermark(node);
      assertThat(merged).usingRecursiveComparison().ignoringFields("requests").isEqualTo(alone);
      assertThat(merged.requests()).isCloseTo(alone.requests(), withinPercentage(2));
    }
    for (String node : new String[] {null, "n1"}) {
      for (String estimator : EXACT) {
        for (int c : new int[] {1, 40, 5000}) {
          Query query = new Query(node, estimator, c);
          assertThat(cluster.rankings.top(query).items())
              .as("%s", query)
              .isEqualTo(whole.state().top(query).items());
        }
      }
      assertThat(cluster.rankings.measure(node).requests())
          .containsExactlyInAnyOrder(whole.state().measure(node).requests());
      assertSameScores(cluster.rankings.scoreboard(node, 15), whole.state().scoreboard(node, 15));
      Query query = new Query(node, "lfu", 1000);
      Standing merged = cluster.rankings.standing(query, "vidéo 3");
      Standing alone = whole.state().standing(query, "vidéo 3");
      assertThat(merged.rank()).isNotNull().isEqualTo(alone.rank());
      EXACT.forEach(
          name -> assertThat(merged.scores().get(name)).isEqualTo(alone.scores().get(name)));
      Query auto = new Query(node, "auto", 1);
      assertThat(cluster.rankings.volume(auto))
          .isCloseTo(whole.state().volume(auto), withinPercentage(10));
    }
  }

  @Test
  void aTopThatLiesInOnePartitionIsStillWhole() {
    Partitions cluster = new Partitions(8);
    EventBatch batch = new EventBatch();
    for (int i = 0; i < 2000; i++) {
      batch.add(
          new Event(START + i, "v" + i, "n", cluster.partitioner.homeOf("v" + i) == 0 ? 9 : 1));
    }
    cluster.deliver(cluster.partitioner.split(batch, null));

    assertThat(cluster.rankings.top(new Query(null, "lfu", 200)).items())
        .hasSize(200)
        .allMatch(item -> item.score() == 9);
  }

  @Test
  void badQueriesAreRefusedAsByOneEngine() {
    Partitions cluster = new Partitions(3);
    assertThat(cluster.rankings.top(new Query("any", "auto", 5)).freshness().empty()).isTrue();
    cluster.deliver(cluster.partitioner.split(batch(0), null));

    assertThatThrownBy(() -> cluster.rankings.top(new Query("n9", "lfu", 5)))
        .hasMessageContaining("n0, n1, n2");
    assertThatThrownBy(
            () -> cluster.rankings.top(new Query(null, "lfu", 5, new Query.At(START, false), null)))
        .hasMessageContaining("may not precede");
  }

  @Test
  void aLargeBatchCountsOnceHoweverItsRetryInterleaves() {
    Partitions cluster = new Partitions(3);
    EventBatch batch = new EventBatch();
    for (int i = 0; i < 30_000; i++) {
      batch.add(
          new Event(START + i, i < 3000 ? "x".repeat(1000) + i : "v" + i % 500, "n" + i % 900, 1));
    }
    RecentKeys.Key key = RecentKeys.Key.of("k", batch);
    List<LogMessage.Addressed> records = new ArrayList<>();
    cluster.partitioner.split(batch, key).forEach(records::add);
    new ChangePartitioner(3, Partitions.BLUEPRINT).split(batch, key).forEach(records::add);
    Collections.shuffle(records, new Random(1));
    cluster.deliver(records);

    assertThat(cluster.rankings.nodes().stream().mapToLong(NodeSummary::requests).sum())
        .isEqualTo(30_000);
  }

  @Test
  void replacingTheCatalogueEmptiesPartitionsThatGetNoListing() {
    Partitions cluster = new Partitions(4);
    List<Listing> many =
        IntStream.range(0, 3000)
            .mapToObj(i -> new Listing("v" + i, i + 1, "é".repeat(2000), null))
            .toList();
    cluster.deliver(cluster.partitioner.split(many, true));
    assertThat(listed(cluster)).isEqualTo(3000);

    cluster.deliver(cluster.partitioner.split(many.subList(0, 1), true));
    assertThat(listed(cluster)).isEqualTo(1);
  }

  @Test
  void aVideoHasTheSamePartitionInEveryRelease() {
    assertThat(
            Stream.of("a", "sintel", "/vod/été")
                .map(new ChangePartitioner(1000, Partitions.BLUEPRINT)::homeOf))
        .containsExactly(510, 68, 470);
  }

  /** Each partition learns from its own videos alone, so more of them cost more. */
  @ParameterizedTest
  @Tag("experiment")
  @CsvSource({"6, 0.005", "24, 0.01"})
  void autoEarnsNearlyWhatOneEngineDoesOnGlobo(int count, double documentedLoss)
      throws IOException {
    Partitions cluster = new Partitions(count);
    EventBatch all = EventBatch.of(Globo.events());
    all.setBackfillEnd(all.time(all.size() - 1));
    cluster.deliver(cluster.partitioner.split(all, null));
    whole.accept(all, null);

    for (int c : new int[] {20, 200}) {
      List<String> nodes = whole.state().nodes().stream().map(NodeSummary::node).toList();
      for (List<String> scopes : List.of(nodes, Collections.<String>singletonList(null))) {
        double merged = autoHitRatio(cluster.rankings, scopes, c);
        double alone = autoHitRatio(whole.state(), scopes, c);
        System.out.printf(
            "%d partitions, c=%d, %d scopes: %.4f against %.4f%n",
            count, c, scopes.size(), merged, alone);
        assertThat(merged).isCloseTo(alone, within(documentedLoss));
      }
    }
  }

  private static double autoHitRatio(Rankings rankings, List<String> scopes, int c) {
    List<Scoreboard.Period> periods =
        scopes.stream().flatMap(node -> rankings.scoreboard(node, c).periods().stream()).toList();
    return periods.stream().mapToDouble(period -> period.earned().get("auto").views()).sum()
        / periods.stream().mapToDouble(period -> period.total().views()).sum();
  }

  private static int listed(Partitions cluster) {
    return cluster.askAll(new ReplicaQuestion.CountListings()).stream()
        .mapToInt(Listings.Counts::listed)
        .sum();
  }

  private static void assertSameScores(Scoreboard merged, Scoreboard alone) {
    assertThat(merged.edge()).isEqualTo(alone.edge());
    assertThat(merged.periods()).hasSameSizeAs(alone.periods()).hasSizeGreaterThan(4);
    for (int i = 0; i < alone.periods().size(); i++) {
      Scoreboard.Period period = merged.periods().get(i);
      assertThat(period.total()).isEqualTo(alone.periods().get(i).total());
      for (String name : List.of("mipd", "lrfu", "ewma", "lfu", "lru", "basic", Scoreboard.BEST)) {
        assertThat(period.earned().get(name))
            .as(name)
            .isEqualTo(alone.periods().get(i).earned().get(name));
      }
    }
  }

  /** Twenty minutes at three nodes, a little out of order, with every optional field in use. */
  public static EventBatch batch(int number) {
    Random random = new Random(number * 7919L);
    EventBatch batch = new EventBatch();
    for (int row = 0; row < 600; row++) {
      long time = START + (number * 600L + row - random.nextInt(20)) * 2 * Micros.SECOND + row;
      int video = (int) Math.pow(400, random.nextDouble());
      String node = "n" + random.nextInt(3);
      if (row % 3 == 0) {
        batch.add(new Event(time, "vidéo " + video, node, 1, Event.UNKNOWN, 300, CacheStatus.HIT));
        batch.setViewer(row, 1 + random.nextInt(3));
      } else {
        batch.add(new Event(time, "vidéo " + video, node, random.nextInt(4)));
      }
    }
    return batch;
  }
}
