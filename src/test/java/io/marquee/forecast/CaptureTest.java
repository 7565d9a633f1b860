package io.marquee.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.estimate.NodeBound;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Videos;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Captures, against an engine that was given the same changes and then left alone. */
class CaptureTest {
  private static final int BATCHES = 40;

  private static Popularity engine(int shards, int bound) {
    Popularity engine =
        new Popularity(Popularity.ESTIMATORS, Tuning.DEFAULT, shards, Scoring.DEFAULT);
    engine.boundNodes(bound == 0 ? NodeBound.NONE : new NodeBound(bound));
    return engine;
  }

  /** About a quarter of an hour of a catalogue that turns over, with some late rows. */
  private static EventBatch batch(int number) {
    Random random = new Random(number * 7919L);
    EventBatch batch = new EventBatch();
    for (int row = 0; row < 300; row++) {
      long time = Engine.second((number * 300 + row - random.nextInt(20)) * 3);
      int video = 5 * number + (int) Math.pow(3000, random.nextDouble());
      batch.add(new Event(time, "v" + video, "n" + random.nextInt(2 + number / 8), 1));
    }
    return batch;
  }

  private static void change(Popularity engine, int number) {
    engine.record(batch(number));
    if (number % 9 == 8) {
      engine.forgetColdest(200);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,0", "3,0", "2,64"})
  void aCaptureAnswersAsTheEngineDidWhateverHasComeSince(int shards, int bound) {
    Popularity plain = engine(1, bound);
    Popularity live = engine(shards, bound);
    live.workInBackground(error -> {});
    Random random = new Random(shards);
    Map<CapturedEngine, List<Object>> open = new LinkedHashMap<>();
    for (int number = 0; number < BATCHES; number++) {
      change(plain, number);
      change(live, number);
      open.put(
          live.capture(),
          answers(plain.demand(), plain::ranker, plain.clock(), plain.scoreboard(0, 10)));
      // In any order, so that a reader meets boards both behind and ahead of its capture.
      while (open.size() > random.nextInt(5)) {
        check(List.copyOf(open.keySet()).get(random.nextInt(open.size())), open);
      }
    }
    List.copyOf(open.keySet()).forEach(captured -> check(captured, open));
    assertThat(plain.scoreboard(0, 10).periods()).hasSizeGreaterThan(15);
  }

  @Test
  void readersThatScanTogetherWhileEventsComeEachGetTheirOwnMoment() {
    Popularity engine = new Popularity(List.of("lfu"), Tuning.DEFAULT, 1);
    EventBatch many = new EventBatch();
    IntStream.range(0, 30_000).forEach(i -> many.add(new Event(Engine.START, "v" + i, "n", 1)));
    engine.record(many);
    List<CompletableFuture<String>> leaders = new ArrayList<>();
    for (int step = 0; step < 12; step++) {
      engine.record(EventBatch.of(List.of(new Event(Engine.START, "v" + step, "n", 2 + step))));
      CapturedEngine captured = engine.capture();
      leaders.add(
          CompletableFuture.supplyAsync(
              () -> {
                try (captured) {
                  Ranked first =
                      captured.ranker("lfu").top(Demand.FLEET, 1, Engine.START, 0).get(0);
                  return captured.demand().videos().id(first.video());
                }
              },
              work -> new Thread(work).start()));
    }

    assertThat(leaders.stream().map(CompletableFuture::join))
        .containsExactlyElementsOf(IntStream.range(0, 12).mapToObj(i -> "v" + i).toList());
  }

  @Test
  void runsOfEventsAtOneTimeGiveTheSameStateToTheLastBitHoweverTheyAreCut() {
    Random random = new Random(1);
    List<Event> events = new ArrayList<>();
    for (int run = 0; run < 300; run++) {
      long time = Engine.second(run * 47.3 - (random.nextInt(9) == 0 ? 100 : 0));
      for (int left = (int) Math.pow(400, random.nextDouble()); left > 0; left--) {
        events.add(
            new Event(time, "v" + random.nextInt(9), "n" + random.nextInt(3), 1 + left % 7 / 5));
      }
    }
    Popularity whole = new Popularity(List.of("auto"), Tuning.DEFAULT, 1);
    Popularity oneByOne = new Popularity(List.of("auto"), Tuning.DEFAULT, 1);
    whole.record(EventBatch.of(events));
    events.forEach(event -> oneByOne.record(EventBatch.of(List.of(event))));

    assertThat(bytesOf(whole)).isEqualTo(bytesOf(oneByOne));
  }

  private static byte[] bytesOf(Popularity engine) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    engine.write(new Output(bytes::write));
    return bytes.toByteArray();
  }

  @Test
  void aCaptureDoesNotKnowALaterVideoThatHasTakenAForgottenOnesNumber() {
    Engine engine = new Engine("lfu").request("cold", 0).request("hot", 1, 2);
    engine.popularity.forgetColdest(1);
    try (CapturedEngine captured = engine.popularity.capture()) {
      engine.request("new", 3);

      assertThat(captured.demand().videos().find("new")).isEqualTo(Videos.ABSENT);
      assertThat(captured.demand().videos().find("hot")).isEqualTo(1);
      assertThatThrownBy(() -> captured.demand().internNode("other"))
          .hasMessage("a capture cannot be changed");
    }
  }

  @Test
  void whatAPeriodTeachesAppliesFromTheStartOfTheNextAndSurvivesASnapshot() {
    Popularity learning = new Popularity(List.of("auto"), Tuning.DEFAULT, 1);
    Popularity untrained = new Popularity(List.of("auto:learning=off"), Tuning.DEFAULT, 1);
    // The first period is not learnt from, and the second closes at 01:05.
    IntStream.range(1, 5)
        .forEach(
            number -> List.of(learning, untrained).forEach(each -> each.record(batch(number))));
    Popularity restored = new Popularity(List.of("auto"), Tuning.DEFAULT, 1);
    restored.read(new Input(new ByteArrayInputStream(bytesOf(learning)), 0));

    long before = Engine.second(5399);
    long from = Engine.second(5400);
    assertThat(bestKey(learning, "auto", before))
        .isEqualTo(bestKey(untrained, "auto:learning=off", before))
        .isEqualTo(bestKey(restored, "auto", before));
    assertThat(bestKey(learning, "auto", from))
        .isNotEqualTo(bestKey(untrained, "auto:learning=off", from))
        .isEqualTo(bestKey(restored, "auto", from));
  }

  private static double bestKey(Popularity engine, String spec, long at) {
    return engine.ranker(spec).top(Demand.FLEET, 1, at, 30 * Micros.MINUTE).get(0).key();
  }

  private static void check(CapturedEngine captured, Map<CapturedEngine, List<Object>> open) {
    Scoreboard board =
        MergedScores.EMPTY.updated(List.of(captured.scores(0, 10, Set.of())), 10).board(10);
    assertThat(answers(captured.demand(), captured::ranker, captured.clock(), board))
        .isEqualTo(open.remove(captured));
    captured.close();
  }

  private static List<Object> answers(
      Demand demand, Function<String, Ranker> rankers, long clock, Scoreboard board) {
    List<Object> answers = new ArrayList<>(List.of(board, demand.nodeCount()));
    for (int scope : new int[] {Demand.FLEET, 0, 1}) {
      answers.add(demand.videoCount(scope));
      answers.add(demand.total(scope).requests());
      for (String name : Popularity.ESTIMATORS) {
        answers.add(
            rankers.apply(name).top(scope, 30, clock, 30 * Micros.MINUTE).stream()
                .map(each -> demand.videos().id(each.video()) + " " + each.key())
                .toList());
      }
    }
    return answers;
  }
}
