package io.marquee.place.knapsack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Chooses the most valuable items that fit both a room and a budget.
 *
 * <p>A depth-first branch and bound, cut off after a fixed number of steps. It is exact for a few
 * items and for items of one weight, and otherwise at least as good as taking the densest first.
 */
public final class Knapsack {
  private static final int MAX_STEPS = 20_000;
  private static final double ROUNDING = 1e-12;

  /**
   * Something to choose.
   *
   * @param id the caller's number for it
   * @param weight the room it takes, above zero
   * @param cost the budget it takes
   */
  public record Item(int id, double value, long weight, long cost) {
    public double density() {
      return value / weight;
    }
  }

  private final List<Item> items;
  private final long room;
  private final long budget;
  // Running totals in order of density. Doubles, because many weights can overflow a long.
  private final double[] weightBefore;
  private final double[] valueBefore;
  private final BitSet taken = new BitSet();
  private long roomLeft;
  private long budgetLeft;
  private double value;

  private Knapsack(List<Item> densestFirst, long room, long budget) {
    this.items = densestFirst;
    this.room = room;
    this.budget = budget;
    roomLeft = room;
    budgetLeft = budget;
    weightBefore = new double[items.size() + 1];
    valueBefore = new double[items.size() + 1];
    for (int i = 0; i < items.size(); i++) {
      weightBefore[i + 1] = weightBefore[i] + items.get(i).weight();
      valueBefore[i + 1] = valueBefore[i] + items.get(i).value();
    }
  }

  /** The chosen items. None is without value, and of equals the one listed first is preferred. */
  public static List<Item> best(List<Item> offered, long room, long budget) {
    List<Item> useful =
        offered.stream()
            .filter(item -> item.value() > 0 && item.weight() <= room && item.cost() <= budget)
            .toList();
    List<Item> best = new Knapsack(highestFirst(useful, Item::density), room, budget).search();
    if (useful.stream().mapToDouble(Item::cost).sum() > budget) {
      // Where the budget is the scarcer of the two, density alone can spend it badly.
      ToDoubleFunction<Item> thrift =
          item -> item.value() / ((double) item.weight() / room + (double) item.cost() / budget);
      List<Item> thrifty = inTurn(highestFirst(useful, thrift), room, budget);
      return isGain(valueOf(thrifty), valueOf(best)) ? thrifty : best;
    }
    return best;
  }

  /** Takes, in the order given, each item that still fits. */
  public static List<Item> inTurn(List<Item> items, long room, long budget) {
    List<Item> chosen = new ArrayList<>();
    for (Item item : items) {
      if (item.weight() <= room && item.cost() <= budget) {
        chosen.add(item);
        room -= item.weight();
        budget -= item.cost();
      }
    }
    return chosen;
  }

  public static double valueOf(List<Item> items) {
    return items.stream().mapToDouble(Item::value).sum();
  }

  /** Whether {@code value} exceeds {@code rival} by more than rounding could explain. */
  public static boolean isGain(double value, double rival) {
    return value > rival * (1 + ROUNDING);
  }

  private static List<Item> highestFirst(List<Item> items, ToDoubleFunction<Item> key) {
    return items.stream().sorted(Comparator.comparingDouble(key).reversed()).toList();
  }

  private List<Item> search() {
    List<Item> best = inTurn(items, room, budget);
    double bestValue = valueOf(best);
    int next = 0;
    for (int step = 0; step < MAX_STEPS + items.size(); step++) {
      if (next < items.size() && isGain(value + ceilingFrom(next), bestValue)) {
        Item item = items.get(next);
        if (item.weight() <= roomLeft && item.cost() <= budgetLeft) {
          flip(next);
        }
        next++;
        continue;
      }
      if (isGain(value, bestValue)) {
        bestValue = value;
        best = taken.stream().mapToObj(items::get).toList();
      }
      next = taken.length();
      if (next == 0) {
        break;
      }
      flip(next - 1);
    }
    return best;
  }

  private void flip(int index) {
    taken.flip(index);
    int sign = taken.get(index) ? 1 : -1;
    Item item = items.get(index);
    value += sign * item.value();
    roomLeft -= sign * item.weight();
    budgetLeft -= sign * item.cost();
  }

  /** What the items from {@code first} on could add if they could be cut to fit. */
  private double ceilingFrom(int first) {
    double limit = weightBefore[first] + roomLeft;
    int found = Arrays.binarySearch(weightBefore, first, weightBefore.length, limit);
    int cut = found >= 0 ? found : -found - 2;
    double part = cut < items.size() ? (limit - weightBefore[cut]) * items.get(cut).density() : 0;
    return valueBefore[cut] - valueBefore[first] + part;
  }
}
