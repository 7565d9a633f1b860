package io.marquee.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RowTableTest {
  private final Captures captures = new Captures();
  private final Random random = new Random(1);
  private final Map<Integer, Long> model = new HashMap<>();
  private RowTable table = new RowTable(captures);

  private record Open(long generation, RowTable table, Map<Integer, Long> model) {}

  @Test
  void itActsAsAMapWhileItTurnsSparseAndDenseAgainAndNoCaptureSeesALaterChange() {
    List<Open> open = new ArrayList<>();
    for (int bound : new int[] {10, 3000, 100_000}) {
      for (int step = 0; step < Math.max(2000, bound / 2); step++) {
        change(random.nextInt(bound), step);
        if (random.nextInt(20 + bound / 100) == 0) {
          open.add(new Open(captures.open(random.nextBoolean()), table, new HashMap<>(model)));
        }
        if (!open.isEmpty() && random.nextInt(20 + bound / 100) < open.size()) {
          Open closing = open.remove(random.nextInt(open.size()));
          assertHolds(closing.table(), closing.model(), bound);
          captures.close(closing.generation());
        }
      }
      assertHolds(table, model, bound);
    }
  }

  @Test
  void aLastingCaptureIsChargedOnceForARowHoweverManyBriefOnesFollow() {
    table.add(0, new long[10]);
    long lasting = captures.open(true);
    for (int i = 0; i < 5; i++) {
      long brief = captures.open(false);
      writable().getForUpdate(0)[0]++;
      captures.close(brief);
    }

    // The row's 80 bytes and its header, and its page of 64 references.
    assertThat(captures.retainedBytes()).isEqualTo(96 + 272);
    captures.close(lasting);
    assertThat(captures.retainedBytes()).isZero();
  }

  @Test
  void withNoCaptureOpenNothingIsCopied() {
    long[] row = {7};
    table.add(3, row);
    captures.close(captures.open(true));

    assertThat(table.isCaptured()).isFalse();
    assertThat(table.getForUpdate(3)).isSameAs(row);
  }

  private void change(int index, long value) {
    if (!model.containsKey(index)) {
      writable().add(index, new long[] {value});
    } else if (random.nextBoolean()) {
      writable().replace(index, new long[] {value});
    } else {
      writable().getForUpdate(index)[0] = value;
    }
    model.put(index, value);
    if (random.nextInt(1500) == 0) {
      int divisor = 2 + random.nextInt(9);
      writable()
          .removeIf(
              each -> each % divisor == 0,
              (row, each) -> assertThat(model.remove(each)).isEqualTo(row[0]));
    }
  }

  private RowTable writable() {
    table = table.isCaptured() ? table.successor() : table;
    return table;
  }

  private void assertHolds(RowTable rows, Map<Integer, Long> expected, int bound) {
    Map<Integer, Long> visited = new HashMap<>();
    rows.forEach((row, index) -> visited.put(index, row[0]));
    assertThat(visited.equals(expected)).isTrue();
    assertThat(rows.size()).isEqualTo(expected.size());
    for (int probe = 0; probe < 100; probe++) {
      int index = random.nextInt(bound);
      long[] row = rows.get(index);
      assertThat(row == RowTable.NONE ? null : row[0]).isEqualTo(expected.get(index));
    }
  }
}
