package io.marquee.store;

import static io.marquee.store.Changes.Result.APPLIED;
import static io.marquee.store.Changes.Result.DUPLICATE;
import static io.marquee.store.Changes.Result.KEY_REUSED;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Views;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntakeTest {
  private final LiveState state = new LiveState(Tuning.DEFAULT, 1);
  private final Catalogue catalogue = new Catalogue(1 << 20);
  private final Intake intake =
      new Intake(
          state,
          new Views(Duration.ofMinutes(10), 100),
          catalogue,
          new RecentKeys(10, Duration.ofHours(1)));

  @Test
  void retriesCountOnceEvenAtTheSameMoment() {
    assertThat(IntStream.range(0, 50).parallel().mapToObj(i -> intake.accept(batch("a"), "k")))
        .containsOnlyOnce(APPLIED)
        .containsOnly(APPLIED, DUPLICATE);
    assertThat(state.nodes().get(0).requests()).isEqualTo(1);
  }

  @Test
  void aBatchThatIsNotAppliedLeavesNoTrace() {
    intake.accept(batch("a"), "k");
    assertThat(intake.accept(batch("b"), "k")).isEqualTo(KEY_REUSED);
    assertThat(catalogue.size("b")).isEqualTo(Event.UNKNOWN);

    intake.accept(batch("b"), null);
    intake.accept(batch("b"), null);
    assertThat(state.top(new Query("n", "lfu", 9)).items())
        .containsExactly(new Ranking.Item("a", 1.0), new Ranking.Item("b", 1.0));
    assertThat(state.scoreboard("n", 1).edge().get(0).hits().bytes()).isEqualTo(3 * 5);
    assertThat(catalogue.size("b")).isEqualTo(9);
  }

  @Test
  void theNewestKeysAreTheOnesRemembered() {
    IntStream.range(0, 100).forEach(key -> intake.accept(batch("a"), "k" + key));
    assertThat(IntStream.range(90, 100).mapToObj(key -> intake.accept(batch("a"), "k" + key)))
        .containsOnly(DUPLICATE);
    assertThat(intake.accept(batch("a"), "k89")).isEqualTo(APPLIED);
  }

  private static EventBatch batch(String video) {
    EventBatch batch = EventBatch.of(List.of(new Event(1, video, "n", 1, 9, 5, CacheStatus.HIT)));
    batch.setViewer(0, 77);
    return batch;
  }
}
