package io.marquee.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowTest {
  @Test
  void partsKeepTheirContentsWhateverOrderTheyGrowIn() {
    Layout layout = new Layout();
    int column = layout.reserveWords(1);
    IntStream.range(0, 3).forEach(part -> layout.reservePart());
    Row row = new Row(layout);
    row.setLong(column, 7);

    append(row, 2, 20);
    append(row, 0, 1);
    append(row, 2, 21);
    append(row, 0, 2);

    assertThat(row.getLong(column)).isEqualTo(7);
    assertThat(contents(row, 0)).containsExactly(1, 2);
    assertThat(contents(row, 1)).isEmpty();
    assertThat(contents(row, 2)).containsExactly(20, 21);
  }

  private static void append(Row row, int part, long value) {
    row.grow(part, 1);
    row.setLong(row.startOf(part) + row.lengthOf(part) - 1, value);
  }

  private static long[] contents(Row row, int part) {
    return IntStream.range(0, row.lengthOf(part))
        .mapToLong(i -> row.getLong(row.startOf(part) + i))
        .toArray();
  }
}
