package io.marquee.cluster.log;

import io.marquee.event.EventBatch;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells each partition about the rows of a batch that went to the others, since {@code auto} needs
 * every node's total, and periods must open and close alike everywhere.
 *
 * <p>Rows are grouped by node and by sixtieths of a period. A group becomes at most two background
 * rows, at its earliest time and its latest, so every partition has the batch's exact first and
 * last time. They stand where the group's first and last rows stood, which keeps a batch in order.
 *
 * <p>The cost is that another partition's request may seem to come up to a sixtieth of a period
 * late, though never in another period. Finer steps would mean more rows in every share.
 */
final class BackgroundRows {
  private static final int STEPS_A_PERIOD = 60;

  /** A node of -1 is for the rows that count nothing, and only move the clock. */
  private record GroupKey(int node, long period, long step) {}

  private static final class RowGroup {
    final int firstRow;
    final double[] own;
    int lastRow;
    long earliest = Long.MAX_VALUE;
    long latest;
    double total;

    RowGroup(int firstRow, int partitions) {
      this.firstRow = firstRow;
      this.own = new double[partitions];
    }
  }

  private final EventBatch views;
  private final RowGroup[] groups;

  /** {@code views} is the batch, folded; {@code homes} has the partition of each row. */
  BackgroundRows(EventBatch views, int[] homes, int partitions, long period) {
    this.views = views;
    this.groups = new RowGroup[views.size()];
    Map<GroupKey, RowGroup> byKey = new HashMap<>();
    for (int row = 0; row < groups.length; row++) {
      long time = views.time(row);
      int node = views.count(row) > 0 ? views.nodeIndex(row) : -1;
      int first = row;
      RowGroup group =
          byKey.computeIfAbsent(
              new GroupKey(node, time / period, time % period / (period / STEPS_A_PERIOD)),
              key -> new RowGroup(first, partitions));
      group.lastRow = row;
      group.earliest = Math.min(group.earliest, time);
      group.latest = Math.max(group.latest, time);
      group.total += (double) views.count(row);
      group.own[homes[row]] += (double) views.count(row);
      groups[row] = group;
    }
  }

  /** Adds to each partition's share whatever stands at a row. */
  void addAt(int row, EventBatch[] shares) {
    RowGroup group = groups[row];
    if (row != group.firstRow && row != group.lastRow) {
      return;
    }
    for (int partition = 0; partition < shares.length; partition++) {
      long others = (long) (group.total - group.own[partition]);
      if (others == 0 && group.total > 0) {
        continue;
      }
      long early = group.earliest < group.latest ? Math.min(1, others) : 0;
      if (row == group.firstRow && early > 0) {
        shares[partition].addBackground(group.earliest, views.node(row), early);
      }
      if (row == group.lastRow) {
        shares[partition].addBackground(group.latest, views.node(row), others - early);
      }
    }
  }
}
