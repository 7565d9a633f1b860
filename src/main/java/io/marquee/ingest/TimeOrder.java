package io.marquee.ingest;

import io.marquee.event.EventBatch;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

final class TimeOrder {
  private TimeOrder() {}

  /** The batch's rows from earliest to latest. Rows of one instant keep their order. */
  static int[] of(EventBatch batch) {
    int[] rows = new int[batch.size()];
    Arrays.setAll(rows, row -> row);
    // A merge sort, which takes linear time on rows that are in order already.
    IntArrays.stableSort(rows, (one, other) -> Long.compare(batch.time(one), batch.time(other)));
    return rows;
  }
}
