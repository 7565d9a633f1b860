package io.marquee.event;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdTableTest {
  @Test
  void numbersIdsAsAMapWouldAcrossManyPages() {
    Random random = new Random(1);
    IdTable table = new IdTable();
    Map<String, Integer> numbers = new LinkedHashMap<>();
    for (int i = 0; i < 20_000; i++) {
      String id = "é".repeat(random.nextInt(4) * 170) + random.nextInt(2000);
      assertThat(table.find(id)).isEqualTo(numbers.getOrDefault(id, IdTable.ABSENT));
      numbers.putIfAbsent(id, numbers.size());
      assertThat(table.intern(id)).isEqualTo(numbers.get(id));
    }
    numbers.forEach((id, number) -> assertThat(table.id(number)).isEqualTo(id));
  }

  @Test
  void ordersIdsByCodePoint() {
    IdTable table = new IdTable();
    assertThat(table.compare(table.intern("z"), table, table.intern("é"))).isNegative();
    assertThat(table.compare(table.intern("10"), table, table.intern("9"))).isNegative();
    assertThat(table.compare(table.intern("ab"), table, table.intern("a"))).isPositive();
  }
}
