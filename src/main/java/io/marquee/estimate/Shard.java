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
  /** A video's place in a scope's table and log, on average. */
  private static final int MEMBER_BYTES = 16;

  private final Videos videos;
  private final Layout layout;
  private final int number;
  private final Scope fleet;
  private final List<Scope> nodes = new ArrayList<>();
  private final BitSet hasOwnFleetRow = new BitSet();

  /** The entries on each scope's boards, with the scope read longest ago first. */
  private final Map<Scope, Integer> boardEntries = new LinkedHashMap<>();

  private final int boardAllowance;
  private long allBoardEntries;
  private long rowBytes;
  private long members;

  Shard(Layout layout, Videos videos, int number, int boardAllowance) {
    this.videos = videos;
    this.layout = layout;
    this.number = number;
    this.fleet = new Scope(layout, videos, number);
    this.boardAllowance = boardAllowance;
  }

  void addNode() {
    nodes.add(new Scope(layout, videos, number));
  }

  /** A node's scope, or the fleet's for {@link Demand#FLEET}. */
  Scope scope(int node) {
    return node == Demand.FLEET ? fleet : nodes.get(node);
  }

  void record(int node, int video, long time, long count) {
    Scope local = nodes.get(node);
    int index = videos.indexInShard(video);
    if (local.rows().get(index) == RowTable.NONE) {
      addNodeRow(node, video, new long[layout.words()]);
    }
    boolean grew = observe(local.rows(), index, time, count);
    if (hasOwnFleetRow.get(index)) {
      observe(fleet.rows(), index, time, count);
    } else if (grew) {
      fleet.rows().replace(index, local.rows().get(index));
    }
    local.noteRequest(video);
    fleet.noteRequest(video);
  }

  /** Returns whether the row has become another array. */
  private boolean observe(RowTable table, int index, long time, long count) {
    long[] before = table.get(index);
    Row row = new Row(layout, before);
    row.observe(time, count);
    if (row.words() == before) {
      return false;
    }
    table.replace(index, row.words());
    rowBytes += Row.bytesOf(row.words()) - Row.bytesOf(before);
    return true;
  }

  boolean hasOwnFleetRow(int video) {
    return hasOwnFleetRow.get(videos.indexInShard(video));
  }

  void addNodeRow(int node, int video, long[] words) {
    int index = videos.indexInShard(video);
    nodes.get(node).rows().add(index, words);
    rowBytes += Row.bytesOf(words);
    members++;
    long[] shared = fleet.rows().get(index);
    if (shared == RowTable.NONE) {
      fleet.rows().add(index, words);
    } else if (!hasOwnFleetRow.get(index)) {
      addFleetRow(video, fleet.rows().remove(index).clone());
    }
  }

  void addFleetRow(int video, long[] words) {
    int index = videos.indexInShard(video);
    fleet.rows().add(index, words);
    hasOwnFleetRow.set(index);
    rowBytes += Row.bytesOf(words);
  }

  /** The best {@code c} of a scope, valid until the next call. */
  List<Ranked> top(int node, Order order, int c, Moment moment) {
    Scope scope = scope(node);
    List<Ranked> top = scope.top(order, c, moment);
    Integer before = boardEntries.remove(scope);
    int entries = scope.boardEntries();
    allBoardEntries += entries - (before == null ? 0 : before);
    Iterator<Map.Entry<Scope, Integer>> stalest = boardEntries.entrySet().iterator();
    while (allBoardEntries > boardAllowance + members / 4 && stalest.hasNext()) {
      Map.Entry<Scope, Integer> dropped = stalest.next();
      dropped.getKey().dropBoards();
      allBoardEntries -= dropped.getValue();
      stalest.remove();
    }
    boardEntries.put(scope, entries);
    return top;
  }

  long memoryBytes() {
    return rowBytes + (members + fleet.size()) * MEMBER_BYTES;
  }

  void forget(BitSet dropped) {
    for (Scope node : nodes) {
      for (int index : node.among(dropped).toIntArray()) {
        rowBytes -= Row.bytesOf(node.rows().remove(index));
        members--;
      }
    }
    for (int index : fleet.among(dropped).toIntArray()) {
      long[] words = fleet.rows().remove(index);
      if (hasOwnFleetRow.get(index)) {
        rowBytes -= Row.bytesOf(words);
        hasOwnFleetRow.clear(index);
      }
    }
    boardEntries.keySet().forEach(Scope::dropBoards);
    boardEntries.clear();
    allBoardEntries = 0;
  }
}
