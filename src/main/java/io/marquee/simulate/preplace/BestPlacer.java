package io.marquee.simulate.preplace;

import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Edges;
import io.marquee.simulate.replay.Stage;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The oracle that knows the coming period's counts. It makes no needless fill: of equals it prefers
 * what it holds, and what it holds stays while there is room.
 */
final class BestPlacer implements Placer {
  private final Stage stage;
  private final boolean seenOnly;
  private final BitSet[] seenKeys;
  private final Int2LongOpenHashMap[] coming;
  private int countedPeriod = -1;

  /** With {@code seenOnly}, an edge may hold only videos that it has had a request for. */
  BestPlacer(Stage stage, boolean seenOnly) {
    this.stage = stage;
    this.seenOnly = seenOnly;
    seenKeys = new BitSet[stage.edges().count()];
    coming = new Int2LongOpenHashMap[seenKeys.length];
    Arrays.setAll(seenKeys, edge -> new BitSet());
  }

  @Override
  public IntSet choose(int period, int edge, Capacity capacity, IntSet holding) {
    if (period != countedPeriod) {
      count(period);
    }
    Int2LongOpenHashMap counts = coming[edge];
    int[] videos = counts.keySet().toIntArray();
    IntArrays.unstableSort(
        videos,
        (left, right) -> {
          int order = Long.compare(counts.get(right), counts.get(left));
          return order != 0
              ? order
              : Boolean.compare(holding.contains(right), holding.contains(left));
        });
    Packing packing = new Packing(stage.trace().catalogue(), capacity, holding.size());
    packing.offer(videos, 0);
    packing.offer(holding.toIntArray(), 0);
    return packing.chosen();
  }

  @Override
  public void observe(int row) {
    seenKeys[stage.edges().of(row)].set(stage.edges().key(row));
  }

  @Override
  public boolean foreseesEdges() {
    return true;
  }

  private void count(int period) {
    Edges edges = stage.edges();
    Arrays.setAll(coming, edge -> new Int2LongOpenHashMap());
    for (int row = stage.periods().firstRow(period); row < stage.periods().endRow(period); row++) {
      if (!seenOnly || seenKeys[edges.of(row)].get(edges.key(row))) {
        coming[edges.of(row)].addTo(stage.trace().video(row), stage.trace().count(row));
      }
    }
    countedPeriod = period;
  }
}
