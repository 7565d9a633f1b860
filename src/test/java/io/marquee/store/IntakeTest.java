package io.marquee.store;

import static io.marquee.store.Intake.Result.APPLIED;
import static io.marquee.store.Intake.Result.DUPLICATE;
import static io.marquee.store.Intake.Result.KEY_REUSED;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Views;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntakeTest {
  private final List<Event> applied = new ArrayList<>();
  private final Catalogue catalogue = new Catalogue(1 << 20);
  private final Intake intake =
      new Intake(
          batch -> applied.addAll(batch.events()),
          new Views(Duration.ofMinutes(10), 100),
          catalogue,
          10,
          Duration.ofHours(1));

  @Test
  void retriesCountOnceEvenAtTheSameMoment() {
    assertThat(IntStream.range(0, 50).parallel().mapToObj(i -> intake.accept(batch("a"), "k")))
        .containsOnlyOnce(APPLIED)
        .containsOnly(APPLIED, DUPLICATE);
    assertThat(applied).hasSize(1);
  }

  @Test
  void aBatchThatIsNotAppliedLeavesNoTrace() {
    intake.accept(batch("a"), "k");
    assertThat(intake.accept(batch("b"), "k")).isEqualTo(KEY_REUSED);
    assertThat(catalogue.size("b")).isEqualTo(Event.UNKNOWN);

    intake.accept(batch("b"), null);
    intake.accept(batch("b"), null);
    assertThat(applied).extracting(Event::count).containsExactly(1L, 1L, 0L);
    assertThat(applied.get(2).bytes()).isEqualTo(5);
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
