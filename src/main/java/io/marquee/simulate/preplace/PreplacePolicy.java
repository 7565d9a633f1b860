package io.marquee.simulate.preplace;

import io.marquee.job.Progress;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Ledger;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.Policy;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The loop of a pre-placement replay.
 *
 * @param placerBytes about how much heap the placer takes
 */
record PreplacePolicy(Function<Stage, Placer> start, ToDoubleFunction<Stage> placerBytes)
    implements Policy {
  private static final int BYTES_PER_HELD_VIDEO = 16;
  private static final int ROWS_PER_UPDATE = 65_536;

  @Override
  public List<Ledger> replay(Stage stage, List<Capacity> capacities, Progress progress) {
    Placer placer = start.apply(stage);
    List<Holdings> all = capacities.stream().map(each -> new Holdings(stage, each)).toList();
    Periods periods = stage.periods();
    for (int period = 0; period < periods.count(); period++) {
      if (placer.dependsOnHolding() || period + 1 >= periods.firstScored()) {
        refill(stage, period, placer, all);
      }
      int end = periods.endRow(period);
      for (int from = periods.firstRow(period); from < end; from += ROWS_PER_UPDATE) {
        progress.update("replaying", (double) from / stage.trace().rows());
        int to = Math.min(end, from + ROWS_PER_UPDATE);
        for (Holdings holdings : all) {
          holdings.serve(from, to);
        }
        for (int row = from; row < to; row++) {
          placer.observe(row);
        }
      }
    }
    all.forEach(holdings -> holdings.ledger.setNewcomerRanks(placer.newcomerRanks()));
    return all.stream().map(holdings -> holdings.ledger).toList();
  }

  @Override
  public boolean sharesWork() {
    return true;
  }

  @Override
  public double heapBytes(Stage stage, int capacities) {
    return placerBytes.applyAsDouble(stage)
        + (double) stage.edges().totalKeys() * BYTES_PER_HELD_VIDEO * capacities;
  }

  private static void refill(Stage stage, int period, Placer placer, List<Holdings> all) {
    int firstRow = stage.periods().firstRow(period);
    for (int edge = 0; edge < stage.edges().count(); edge++) {
      if (placer.foreseesEdges() || stage.edges().seenBefore(edge, firstRow)) {
        for (Holdings holdings : all) {
          holdings.refill(period, edge, placer);
        }
      }
    }
  }

  /** What each edge holds at one capacity. */
  private static final class Holdings {
    private final Stage stage;
    private final Capacity capacity;
    private final IntSet[] held;
    private final Ledger ledger;

    Holdings(Stage stage, Capacity capacity) {
      this.stage = stage;
      this.capacity = capacity;
      held = new IntSet[stage.edges().count()];
      Arrays.setAll(held, edge -> new IntOpenHashSet(0));
      ledger = new Ledger(stage, true);
    }

    void refill(int period, int edge, Placer placer) {
      Trace.Catalogue catalogue = stage.trace().catalogue();
      IntSet before = held[edge];
      IntSet after = placer.choose(period, edge, capacity, before);
      for (int video : after.toIntArray()) {
        if (!before.contains(video)) {
          ledger.addFills(period, 1, (double) catalogue.size(video));
        }
      }
      for (int video : before.toIntArray()) {
        if (!after.contains(video)) {
          ledger.addRemoved(period, (double) capacity.weight(catalogue, video));
        }
      }
      held[edge] = after;
    }

    void serve(int from, int to) {
      for (int row = from; row < to; row++) {
        if (held[stage.edges().of(row)].contains(stage.trace().video(row))) {
          ledger.setHits(row, stage.trace().count(row));
        }
      }
    }
  }
}
