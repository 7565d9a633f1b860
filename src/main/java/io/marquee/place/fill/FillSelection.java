package io.marquee.place.fill;

import io.marquee.place.knapsack.Knapsack;
import io.marquee.place.knapsack.Knapsack.Item;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A choice of videos, set against what was held. Nothing held is dropped while it still fits. */
final class FillSelection {
  private static final Comparator<Item> BY_DENSITY = Comparator.comparingDouble(Item::density);

  private final Set<Item> chosen;
  private final List<Item> added = new ArrayList<>();
  private final List<Item> dropped = new ArrayList<>();
  private long free;

  FillSelection(List<Item> held, List<Item> choice, long room) {
    chosen = new LinkedHashSet<>(choice);
    Set<Item> wasHeld = new HashSet<>(held);
    choice.stream().filter(item -> !wasHeld.contains(item)).sorted(BY_DENSITY).forEach(added::add);
    held.stream()
        .filter(item -> !chosen.contains(item))
        .sorted(BY_DENSITY.reversed())
        .forEach(dropped::add);
    free = room - choice.stream().mapToLong(Item::weight).sum();
    restore(Knapsack.inTurn(dropped, free, 0));
  }

  List<Item> items() {
    return List.copyOf(chosen);
  }

  /** Takes back each addition that is worth no more than the dropped videos it keeps out. */
  void undoSwapsThatDoNotPay() {
    for (Item addition : added) {
      long room = free + addition.weight();
      if (dropped.isEmpty() || Knapsack.isGain(addition.value(), room * dropped.get(0).density())) {
        continue;
      }
      List<Item> keptOut = Knapsack.inTurn(dropped, room, 0);
      if (!Knapsack.isGain(addition.value(), Knapsack.valueOf(keptOut))) {
        chosen.remove(addition);
        free = room;
        restore(keptOut);
      }
    }
  }

  private void restore(List<Item> items) {
    chosen.addAll(items);
    dropped.removeAll(new HashSet<>(items));
    free -= items.stream().mapToLong(Item::weight).sum();
  }
}
