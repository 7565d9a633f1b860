package io.marquee.estimate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Every node's state for a share of the videos.
 *
 * <p>Until a second node asks for a video, its fleet-wide history is that one node's, and the two
 * share a row. That halves the memory of the long tail, and all the work of a one-node service.
 */
final class Shard {
  /** A video's place in a scope's hash table and log, on average. */
  private static final int MEMBER_BYTES = 20;

  private final Videos videos;
  private final Tracker[] trackers;
  private final Rows rows;
  private final Scope fleet;
  private final List<Scope> nodes = new ArrayList<>();
  private final BitSet hasOwnFleetRow = new BitSet();

  /** The entries on each scope's boards, with the scope read longest ago first. */
  private final Map<Scope, Integer> boardEntries = new LinkedHashMap<>();

  private final int boardAllowance;
  private long allBoardEntries;
  private int ownFleetRows;

  Shard(Layout layout, Videos videos, int boardAllowance) {
    this.videos = videos;
    this.trackers = layout.trackers();
    this.rows = new Rows(layout);
    this.fleet = new Scope(rows, videos);
    this.boardAllowance = boardAllowance;
  }

  void addNode() {
    nodes.add(new Scope(rows, videos));
  }

  /** A node's scope, or the fleet's for {@link Demand#FLEET}. */
  Scope scope(int node) {
    return node == Demand.FLEET ? fleet : nodes.get(node);
  }

  void record(int node, int video, long time, long count) {
    Scope local = nodes.get(node);
    int number = local.rowNumber(video);
    Row row = number == Scope.NO_ROW ? addNodeRow(node, video) : rows.get(number);
    row.observe(trackers, time, count);
    if (hasOwnFleetRow(video)) {
      rows.get(fleet.rowNumber(video)).observe(trackers, time, count);
    }
    local.noteRequest(video);
    fleet.noteRequest(video);
  }

  void prefetch(int[] rowNumbers, int count) {
    rows.prefetch(rowNumbers, count);
  }

  boolean hasOwnFleetRow(int video) {
    return hasOwnFleetRow.get(videos.indexInShard(video));
  }

  Row addNodeRow(int node, int video) {
    int number = rows.add();
    nodes.get(node).assign(video, number);
    Row shared = fleet.row(video);
    if (shared == null) {
      fleet.assign(video, number);
    } else if (!hasOwnFleetRow(video)) {
      rows.copy(shared, addFleetRow(video));
    }
    return rows.get(number);
  }

  Row addFleetRow(int video) {
    int number = rows.add();
    fleet.assign(video, number);
    hasOwnFleetRow.set(videos.indexInShard(video));
    ownFleetRows++;
    return rows.get(number);
  }

  /** The best {@code c} of a scope, valid until the next call. */
  List<Ranked> top(int node, Order order, int c, Moment moment) {
    Scope scope = scope(node);
    List<Ranked> top = scope.top(order, c, moment);
    Integer before = boardEntries.remove(scope);
    int entries = scope.boardEntries();
    allBoardEntries += entries - (before == null ? 0 : before);
    Iterator<Map.Entry<Scope, Integer>> stalest = boardEntries.entrySet().iterator();
    while (allBoardEntries > boardAllowance + rows.count() / 4 && stalest.hasNext()) {
      Map.Entry<Scope, Integer> dropped = stalest.next();
      dropped.getKey().dropBoards();
      allBoardEntries -= dropped.getValue();
      stalest.remove();
    }
    boardEntries.put(scope, entries);
    return top;
  }

  long memoryBytes() {
    long members = (long) rows.count() + fleet.size() - ownFleetRows;
    return rows.memoryBytes() + members * MEMBER_BYTES;
  }

  void forget(BitSet dropped) {
    for (Scope node : nodes) {
      for (int video : node.among(dropped)) {
        rows.remove(node.remove(video));
      }
    }
    for (int video : fleet.among(dropped)) {
      int number = fleet.remove(video);
      if (hasOwnFleetRow(video)) {
        rows.remove(number);
        hasOwnFleetRow.clear(videos.indexInShard(video));
        ownFleetRows--;
      }
    }
    boardEntries.keySet().forEach(Scope::dropBoards);
    boardEntries.clear();
    allBoardEntries = 0;
  }
}
