package io.marquee.simulate.trace;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.job.MemoryBudget;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextIdsTest {
  /** The narrow mask gives most ids a hash that another has. The wide one grows every array. */
  @ParameterizedTest
  @CsvSource({"255, 200", "-1, 40000"})
  void idsAreNumberedAsAMapWouldNumberThem(long hashMask, int distinct) {
    Random random = new Random(1);
    EventBatch batch = new EventBatch();
    for (int row = 0; row < 3 * distinct; row++) {
      int id = random.nextInt(distinct);
      batch.add(new Event(0, "é".repeat(id % 97 == 0 ? 500 : id % 9) + id, "edge", 1));
    }
    TextIds ids = new TextIds(new MemoryBudget(1L << 30), hashMask);
    Map<String, Integer> model = new HashMap<>();

    for (int row = 0; row < batch.size(); row++) {
      if (row % NumericIds.STRIDE == 0) {
        ids.prefetch(batch, row, Math.min(batch.size(), row + NumericIds.STRIDE));
      }
      boolean adds = row % 5 != 0;
      if (adds) {
        model.putIfAbsent(batch.video(row), model.size());
      }
      assertThat(ids.number(batch, row, adds))
          .isEqualTo(model.getOrDefault(batch.video(row), NumericIds.ABSENT));
    }

    assertThat(ids.size()).isEqualTo(model.size());
    model.forEach((id, number) -> assertThat(ids.ids().apply(number)).isEqualTo(id));
  }
}
