package io.marquee.simulate.cache;

import io.marquee.simulate.replay.Edges;
import io.marquee.simulate.replay.ScoreHeap;
import io.marquee.simulate.replay.Stage;
import java.util.Arrays;

/**
 * Belady's oracle: admit every miss, and evict the video whose next request is furthest off. No
 * cache that always admits does better on videos of one size.
 */
final class Belady implements Cache {
  private final CacheSpace space;
  private final int[] nextRows;
  private final ScoreHeap held;

  Belady(CacheSpace space, int[] nextRows) {
    this.space = space;
    this.nextRows = nextRows;
    this.held = new ScoreHeap(space.keyCount());
  }

  /** For each row, the next one for the same video at the same edge, or the end of the trace. */
  static int[] nextRows(Stage stage) {
    Edges edges = stage.edges();
    int[] nextRows = new int[stage.trace().rows()];
    int[][] upcoming = new int[edges.count()][];
    for (int edge = 0; edge < upcoming.length; edge++) {
      upcoming[edge] = new int[edges.keyCount(edge)];
      Arrays.fill(upcoming[edge], nextRows.length);
    }
    for (int row = nextRows.length - 1; row >= 0; row--) {
      nextRows[row] = upcoming[edges.of(row)][edges.key(row)];
      upcoming[edges.of(row)][edges.key(row)] = row;
    }
    return nextRows;
  }

  @Override
  public boolean request(int key, int row) {
    boolean hit = held.contains(key);
    if (!hit) {
      if (!space.canEverHold(key)) {
        return false;
      }
      while (!space.hasRoomFor(key)) {
        space.evict(held.removeLowest());
      }
      space.store(key);
    }
    held.put(key, -nextRows[row], row);
    return hit;
  }
}
