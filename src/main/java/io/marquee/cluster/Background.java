package io.marquee.cluster;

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
 */
final class Background {
  private static final int STEPS_A_PERIOD = 60;

  /** A node of -1 is for the rows that count nothing, and only move the clock. */
  private record Place(int node, long period, long step) {}

  private static final class Group {
    final int firstRow;
    final double[] own;
    int lastRow;
    long earliest = Long.MAX_VALUE;
    long latest;
    double total;

    Group(int firstRow, int partitions) {
      this.firstRow = firstRow;
      this.own = new double[partitions];
    }
  }

  private final EventBatch views;
  private final Group[] groups;

  /** {@code views} is the batch, folded; {@code homes} has the partition of each row. */
  Background(EventBatch views, int[] homes, int partitions, long period) {
    this.views = views;
    this.groups = new Group[views.size()];
    Map<Place, Group> byPlace = new HashMap<>();
    for (int row = 0; row < groups.length; row++) {
      long time = views.time(row);
      int node = views.count(row) > 0 ? views.nodeIndex(row) : -1;
      int first = row;
      Group group =
          byPlace.computeIfAbsent(
              new Place(node, time / period, time % period / (period / STEPS_A_PERIOD)),
              place -> new Group(first, partitions));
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
    Group group = groups[row];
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
