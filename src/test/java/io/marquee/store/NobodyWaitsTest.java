package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.codec.CapturedState;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.input.UnavailableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each test holds up one piece of work for good. If anything waited for it, the test would hang.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class NobodyWaitsTest {
  private static final Executor OWN_THREAD = work -> new Thread(work).start();

  private final CompletableFuture<Void> held = new CompletableFuture<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  private void hold() {
    held.complete(null);
    released.join();
  }

  @AfterEach
  void release() {
    released.complete(null);
  }

  @Test
  void aSlowQueryHoldsUpNeitherBatchesNorOtherQueriesAndSeesOneMoment() {
    Service service = new Service().send(0, 5);
    Query query = new Query("n1", "auto", 20);
    Ranking before = service.state.top(query);
    CompletableFuture<Ranking> slow =
        CompletableFuture.supplyAsync(
            () ->
                service.state.ask(
                    rankings -> {
                      hold();
                      return rankings.top(query);
                    }),
            OWN_THREAD);
    held.join();

    assertThat(service.send(5, 15).answers()).isEqualTo(new Service().send(0, 15).answers());
    release();
    assertThat(slow.join()).isEqualTo(before);
  }

  @Test
  void aSlowSnapshotHoldsUpNothingAndHasTheStateOfItsStart() {
    Service service = new Service().send(0, 8);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CapturedState saved = service.intake.save();
    service.intake.list(List.of(new Listing("vidéo 1", 5, null, null)), false);
    assertThat(service.send(8, 16).requests()).isPositive();
    saved.write(new Output(bytes::write));

    Service restored = new Service();
    restored.intake.read(new Input(new ByteArrayInputStream(bytes.toByteArray()), 0));
    assertThat(restored.answers()).isEqualTo(new Service().send(0, 8).answers());
    assertThat(restored.send(0, 16).answers()).isEqualTo(new Service().send(0, 16).answers());
  }

  @Test
  void slowScoringHoldsUpNeitherBatchesNorRankingsAndTheScoreboardThenHasIt() {
    Scoring.Sizes slow =
        () ->
            video -> {
              hold();
              return 10;
            };
    LiveState state = new LiveState(Tuning.DEFAULT, 2, new Scoring(20, slow), StateLimits.NONE);
    LiveState quick =
        new LiveState(Tuning.DEFAULT, 2, new Scoring(20, video -> 10), StateLimits.NONE);
    IntStream.range(0, 8).forEach(number -> quick.apply(Service.batch(number)));
    IntStream.range(0, 8).forEach(number -> state.apply(Service.batch(number)));
    held.join();

    Query query = new Query("n1", "auto", 20);
    assertThat(state.top(query)).isEqualTo(quick.top(query));
    release();
    assertThat(state.scoreboard("n1", 10).periods())
        .isNotEmpty()
        .isEqualTo(quick.scoreboard("n1", 10).periods());
  }

  @Test
  void scoringTakesTheSizesOfThePeriodsCloseHoweverLateItRuns() {
    Catalogue catalogue = new Catalogue(1 << 20);
    catalogue.put(List.of(new Listing("listed", 5, null, null)), false);
    catalogue.learn(
        EventBatch.of(List.of(new Event(1, "learned", "n", 1, 6, -1, CacheStatus.UNKNOWN))));
    ToLongFunction<String> then = catalogue.sizes().asOfNow();
    catalogue.put(List.of(new Listing("listed", 50, null, null)), false);
    catalogue.remove("learned");

    assertThat(Stream.of("listed", "learned").mapToLong(then)).containsExactly(5L, 6L);
    assertThat(catalogue.size("listed")).isEqualTo(50);
  }

  @Test
  void anErrorInScoringBreaksTheIntake() {
    Scoring.Sizes failing =
        () ->
            video -> {
              throw new OutOfMemoryError("made up");
            };
    Intake intake =
        new Intake(
            new LiveState(Tuning.DEFAULT, 1, new Scoring(20, failing), StateLimits.NONE),
            new Views(Duration.ofMinutes(10), 100),
            new Catalogue(1 << 20),
            new RecentKeys(10, Duration.ofDays(1)));
    CompletableFuture<Error> told = new CompletableFuture<>();
    intake.whenBroken(told::complete);
    IntStream.range(0, 5).forEach(number -> intake.state().apply(Service.batch(number)));

    assertThat(told.join()).hasMessage("made up");
    assertThatThrownBy(() -> intake.accept(Service.batch(5), null))
        .isInstanceOf(UnavailableException.class);
  }

  @Test
  void ingestIsToldWhenASnapshotHoldsHalfAsMuchHeapAsTheStateMay() {
    Service service = new Service(Tuning.DEFAULT, 1, new StateLimits(10, 10_000, 1 << 20));
    Supplier<EventBatch> everyVideo =
        () ->
            EventBatch.of(
                IntStream.range(0, 4000)
                    .mapToObj(i -> new Event(Service.START, "v" + i, "n", 1))
                    .toList());
    service.state.apply(everyVideo.get());
    CapturedState saved = service.intake.save();
    assertThat(service.state.isShortOfRoom()).isFalse();

    // 4,000 rows of 144 bytes are copied.
    service.state.apply(everyVideo.get());
    assertThat(service.state.isShortOfRoom()).isTrue();
    saved.close();
    assertThat(service.state.isShortOfRoom()).isFalse();
  }

  @Test
  void batchesThatWaitTogetherShareOneWriteButAreEachChecked() {
    Service service = new Service(Tuning.DEFAULT, 1, new StateLimits(2, 1000, 1 << 20));
    List<Integer> writes = new ArrayList<>();
    service.intake.journalTo(
        changes -> {
          writes.add(changes.size());
          hold();
        });
    service.intake.submit(one("first", "a"), null);
    held.join();
    List<CompletableFuture<Changes.Result>> results =
        List.of(
            service.intake.submit(one("x", "a"), "key"),
            service.intake.submit(one("y", "a"), null),
            service.intake.submit(one("z", "a"), null),
            service.intake.submit(one("x", "a"), "key"),
            service.intake.submit(one("other", "a"), "key"),
            service.intake.submit(one("x", "b"), null),
            service.intake.submit(one("x", "c"), null));
    release();

    assertThat(
            results.stream()
                .map(each -> each.handle((result, fault) -> String.valueOf(result)).join()))
        .containsExactly(
            "APPLIED", "APPLIED", "APPLIED", "DUPLICATE", "KEY_REUSED", "APPLIED", "null");
    assertThat(writes).containsExactly(1, 3, 1);
    assertThat(service.requests()).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({
    "100000000, 100000, 1000000",
    "100000000, 64, 1000000",
    "4000000, 100000, 1000000",
    "100000000, 100000, 9000"
  })
  void batchesAppliedTogetherGiveTheStateThatAReplayGivesOneByOne(
      long bytes, int perNode, int videos) {
    StateLimits limits = new StateLimits(10, videos, bytes, perNode);
    Service together = new Service(Tuning.DEFAULT, 2, limits);
    Service oneByOne = new Service(Tuning.DEFAULT, 1, limits);
    together.intake.journalTo(changes -> hold());
    List<CompletableFuture<Changes.Result>> results = new ArrayList<>();
    for (int number = 0; number < 80; number++) {
      results.add(together.intake.submit(plain(number), null));
      oneByOne.intake.accept(plain(number), null);
    }
    release();
    results.forEach(CompletableFuture::join);

    assertThat(together.answers()).isEqualTo(oneByOne.answers());
    assertThat(together.state.memoryBytes()).isEqualTo(oneByOne.state.memoryBytes());
    assertThat(together.state.forgottenVideos()).isEqualTo(oneByOne.state.forgottenVideos());
  }

  /** A minute and a half, with no deliveries. */
  private static EventBatch plain(int number) {
    Random random = new Random(number * 7919L);
    EventBatch batch = new EventBatch();
    for (int row = 0; row < 900; row++) {
      long time = Service.START + (number * 900L + row) * Micros.SECOND / 10;
      String video = "v" + (int) Math.pow(100_000, random.nextDouble());
      batch.add(new Event(time, video, "n" + random.nextInt(3), 1));
    }
    return batch;
  }

  private static EventBatch one(String video, String node) {
    return EventBatch.of(List.of(new Event(Service.START, video, node, 1)));
  }
}
