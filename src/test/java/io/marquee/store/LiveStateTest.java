package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Tuning;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiveStateTest {
  private static final int WRITERS = 3;
  private static final int BATCHES = 60;
  private static final int BATCH_EVENTS = 500;

  @Test
  void rankingsStaySortedAndWholeDuringConcurrentIngest() {
    LiveState state = new LiveState(Tuning.DEFAULT, 4);
    Executor ownThread = work -> new Thread(work).start();
    CompletableFuture<Void> writing =
        CompletableFuture.allOf(
            IntStream.range(0, WRITERS)
                .mapToObj(seed -> CompletableFuture.runAsync(() -> write(state, seed), ownThread))
                .toArray(CompletableFuture[]::new));

    do {
      for (String estimator : Popularity.ESTIMATORS) {
        assertSortedWithoutRepeats(state.top(new Query(null, estimator, 200)));
      }
      assertThat(requests(state) % BATCH_EVENTS).as("batches are seen whole").isZero();
    } while (!writing.isDone());

    writing.join();
    assertThat(requests(state)).isEqualTo(WRITERS * BATCHES * BATCH_EVENTS);
  }

  private static long requests(LiveState state) {
    return state.nodes().stream().mapToLong(NodeSummary::requests).sum();
  }

  private static void assertSortedWithoutRepeats(Ranking ranking) {
    assertThat(ranking.items().stream().map(Ranking.Item::video)).doesNotHaveDuplicates();
    List<Double> scores =
        ranking.items().stream().map(Ranking.Item::score).filter(Objects::nonNull).toList();
    assertThat(scores)
        .isSortedAccordingTo(
            ranking.scale().ascending() ? Comparator.naturalOrder() : Comparator.reverseOrder());
  }

  private static void write(LiveState state, int seed) {
    Random random = new Random(seed);
    long time = 20_000 * Micros.DAY;
    for (int i = 0; i < BATCHES; i++) {
      EventBatch batch = new EventBatch();
      for (int row = 0; row < BATCH_EVENTS; row++) {
        time += random.nextInt(1_000_000);
        String video = "v" + (int) Math.pow(5000, random.nextDouble());
        batch.add(new Event(time, video, "n" + random.nextInt(4), 1));
      }
      state.apply(batch);
    }
  }
}
