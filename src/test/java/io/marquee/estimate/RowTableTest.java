package io.marquee.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RowTableTest {
  @Test
  void itActsAsAMapWhileItTurnsSparseAndDenseAgain() {
    Random random = new Random(1);
    RowTable table = new RowTable();
    Map<Integer, long[]> model = new HashMap<>();
    for (int bound : new int[] {10, 3000, 100_000}) {
      for (int step = 0; step < bound; step++) {
        int index = random.nextInt(bound);
        long[] row = {step};
        assertThat(table.get(index)).isSameAs(model.getOrDefault(index, RowTable.NONE));
        if (!model.containsKey(index)) {
          table.add(index, row);
          model.put(index, row);
        } else if (random.nextBoolean()) {
          table.replace(index, row);
          model.put(index, row);
        } else {
          assertThat(table.remove(index)).isSameAs(model.remove(index));
        }
      }
      Map<Integer, long[]> visited = new HashMap<>();
      table.forEach((row, index) -> visited.put(index, row));
      assertThat(visited.equals(model)).isTrue();
      assertThat(table.size()).isEqualTo(model.size());
    }
  }
}
