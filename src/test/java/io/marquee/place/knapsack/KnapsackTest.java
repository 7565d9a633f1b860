package io.marquee.place.knapsack;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.place.knapsack.Knapsack.Item;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KnapsackTest {
  @Test
  void aSmallDenseItemDoesNotKeepOutABetterLargeOne() {
    Item large = new Item(1, 90, 100, 0);
    assertThat(Knapsack.best(List.of(new Item(0, 2, 1, 0), large), 100, 0)).containsExactly(large);
  }

  @Test
  void ofEqualItemsTheFirstIsChosen() {
    List<Item> items = IntStream.range(0, 5).mapToObj(id -> new Item(id, 0.1, 1, 0)).toList();
    assertThat(Knapsack.best(items, 3, 0)).isEqualTo(items.subList(0, 3));
  }

  @Test
  void matchesBruteForceOnFewItems() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      List<Item> items =
          IntStream.range(0, random.nextInt(10))
              .mapToObj(
                  id ->
                      new Item(id, random.nextInt(-2, 20), random.nextInt(1, 9), random.nextInt(6)))
              .toList();
      long room = random.nextInt(30);
      long budget = random.nextInt(20);
      double best =
          IntStream.range(0, 1 << items.size())
              .mapToObj(set -> items.stream().filter(item -> (set >> item.id() & 1) == 1).toList())
              .filter(subset -> fits(subset, room, budget))
              .mapToDouble(Knapsack::valueOf)
              .max()
              .orElseThrow();
      List<Item> chosen = Knapsack.best(items, room, budget);
      assertThat(fits(chosen, room, budget)).isTrue();
      assertThat(Knapsack.valueOf(chosen)).isEqualTo(best);
    }
  }

  private static boolean fits(List<Item> items, long room, long budget) {
    return items.stream().mapToLong(Item::weight).sum() <= room
        && items.stream().mapToLong(Item::cost).sum() <= budget;
  }
}
