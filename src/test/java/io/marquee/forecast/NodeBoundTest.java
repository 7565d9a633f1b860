package io.marquee.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.estimate.NodeBound;
import io.marquee.estimate.Ranked;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NodeBoundTest {
  private static final int BOUND = 32;

  private final Popularity engine = bounded(2, BOUND);

  private static Popularity bounded(int shards, int bound) {
    Popularity engine =
        new Popularity(
            List.of("auto", "lfu"),
            Tuning.DEFAULT,
            shards,
            new Scoring(10, (Scoring.Sizes) () -> video -> 7));
    engine.boundNodes(new NodeBound(bound));
    return engine;
  }

  private static List<Event> traffic() {
    Random random = new Random(1);
    return IntStream.range(0, 6000)
        .mapToObj(
            i ->
                new Event(
                    Engine.second(2 * i),
                    "v" + (int) Math.pow(2000, random.nextDouble()),
                    "n" + random.nextInt(3),
                    1 + random.nextInt(2)))
        .toList();
  }

  @Test
  void aNodeKeepsItsWarmestVideosAndTheFleetKeepsAll() {
    List<Event> events = new ArrayList<>(List.of(new Event(Engine.START, "hit", "a", 4)));
    IntStream.rangeClosed(1, 28)
        .forEach(i -> events.add(new Event(Engine.second(i), "v" + i, "a", 1)));
    engine.record(EventBatch.of(events));

    // The check at the 32nd request finds 29 videos, over seven eighths, and keeps three quarters.
    assertThat(tracked(engine, 0))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(Stream.of("hit"), IntStream.rangeClosed(6, 28).mapToObj(i -> "v" + i))
                .toList());
    assertThat(tracked(engine, Demand.FLEET)).hasSize(29);

    engine.record(EventBatch.of(List.of(new Event(Engine.second(30), "v1", "a", 1))));
    int video = engine.demand().videos().find("v1");
    assertThat(engine.demand().row(0, video).requests()).isEqualTo(1);
    assertThat(engine.demand().row(Demand.FLEET, video).requests()).isEqualTo(2);
  }

  @Test
  void aVideoThatANodeHasDroppedIsForecastFromTheFleet() {
    engine.record(EventBatch.of(traffic()));
    Demand demand = engine.demand();
    int dropped =
        engine.ranker("lfu").top(Demand.FLEET, 100, engine.clock(), 0).stream()
            .mapToInt(Ranked::video)
            .filter(video -> demand.row(0, video) == null)
            .findFirst()
            .orElseThrow();

    assertThat(engine.ranker("auto").key(0, dropped, engine.clock(), Micros.HOUR)).isPositive();
  }

  @Test
  void theBoundHoldsAtEveryEventAndNeitherBatchesNorShardsChangeWhatIsKept() {
    Popularity oneByOne = bounded(1, BOUND);
    for (Event event : traffic()) {
      Demand demand = oneByOne.demand();
      int node = demand.internNode(event.node());
      oneByOne.record(node, demand.videos().intern(event.video()), event.time(), event.count());
      assertThat(demand.videoCount(node)).isLessThanOrEqualTo(BOUND);
    }
    engine.record(EventBatch.of(traffic()));

    for (int node = 0; node < 3; node++) {
      assertThat(tracked(engine, node)).isEqualTo(tracked(oneByOne, node));
      assertThat(engine.scoreboard(node, 10)).isEqualTo(oneByOne.scoreboard(node, 10));
    }
    assertThat(engine.demand().memoryBytes()).isEqualTo(oneByOne.demand().memoryBytes());
  }

  @Test
  void theScoreboardCountsTheViewsOfDroppedVideosAlsoAcrossASnapshot() {
    Popularity whole = bounded(1, Integer.MAX_VALUE);
    whole.record(EventBatch.of(traffic()));
    engine.record(EventBatch.of(traffic().subList(0, 3300)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    engine.write(new Output(bytes::write));
    Popularity restored = bounded(1, BOUND);
    restored.read(new Input(new ByteArrayInputStream(bytes.toByteArray()), 0));
    assertThat(restored.demand().memoryBytes()).isEqualTo(engine.demand().memoryBytes());
    restored.record(EventBatch.of(traffic().subList(3300, 6000)));

    assertThat(totalsAndBest(restored)).hasSize(5).isEqualTo(totalsAndBest(whole));
    assertThat(restored.demand().memoryBytes()).isLessThan(whole.demand().memoryBytes());
  }

  private static List<List<Traffic>> totalsAndBest(Popularity engine) {
    return engine.scoreboard(1, 10).periods().stream()
        .map(period -> List.of(period.total(), period.earned().get(Scoreboard.BEST)))
        .toList();
  }

  private static Set<String> tracked(Popularity engine, int scope) {
    Set<String> ids = new TreeSet<>();
    engine.demand().forEachRow(scope, (row, video) -> ids.add(engine.demand().videos().id(video)));
    return ids;
  }
}
