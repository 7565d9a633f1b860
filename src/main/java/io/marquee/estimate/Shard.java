package io.marquee.estimate;

import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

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
  private final Captures captures;
  private final BoardBudget boardBudget;
  private final int boardAllowance;

  /** The fleet's, and then each node's. */
  private Scope[] scopes;

  private BitSet hasOwnFleetRow = new BitSet();
  private long madeIn;
  private long rowBytes;
  private long members;

  Shard(Layout layout, Videos videos, int number, Captures captures, int boardAllowance) {
    this.videos = videos;
    this.layout = layout;
    this.number = number;
    this.captures = captures;
    this.boardBudget = new BoardBudget();
    this.boardAllowance = boardAllowance;
    this.scopes = new Scope[] {new Scope(captures)};
  }

  /** A capture of another shard. */
  Shard(Shard live, Videos capturedVideos) {
    this.videos = capturedVideos;
    this.layout = live.layout;
    this.number = live.number;
    this.captures = live.captures;
    this.boardBudget = live.boardBudget;
    this.boardAllowance = live.boardAllowance;
    this.scopes = live.scopes;
    this.hasOwnFleetRow = live.hasOwnFleetRow;
    this.rowBytes = live.rowBytes;
    this.members = live.members;
  }

  void addNode(int node) {
    scopes = ObjectArrays.grow(scopes, node + 2);
    scopes[node + 1] = new Scope(captures);
  }

  /** The rows of a node, or the fleet's for {@link Demand#FLEET}, to be read only. */
  RowTable rows(int scope) {
    return scopes[scope + 1].rows();
  }

  ScopeReader reader(int scope) {
    return new ScopeReader(scopes[scope + 1], layout, videos, number);
  }

  /** Takes requests for the video that has {@code index} in this shard. */
  void record(int node, int index, long time, long count) {
    Scope local = writable(node);
    Scope fleet = writable(Demand.FLEET);
    int video = videos.numberOf(number, index);
    long[] words = local.rows().getForUpdate(index);
    if (words == RowTable.NONE) {
      words = new long[layout.words()];
      addNodeRow(node, video, words);
    }
    Row row = new Row(layout, words);
    long before = row.requests();
    observe(local, index, row, time, count);
    if (hasOwnFleetRow.get(index)) {
      observe(fleet, index, row.moveTo(fleet.rows().getForUpdate(index)), time, count);
    } else {
      if (fleet.rows().get(index) != row.words()) {
        fleet.rows().replace(index, row.words());
      }
      fleet.noteRequest(video, before, row);
    }
  }

  private void observe(Scope scope, int index, Row row, long time, long count) {
    long[] words = row.words();
    long before = row.requests();
    row.observe(time, count);
    if (row.words() != words) {
      scope.rows().replace(index, row.words());
      rowBytes += Row.bytesOf(row.words()) - Row.bytesOf(words);
    }
    scope.noteRequest(videos.numberOf(number, index), before, row);
  }

  private void add(int scope, int video, long[] words) {
    writable(scope).add(videos.indexInShard(video), video, new Row(layout, words));
  }

  boolean hasOwnFleetRow(int video) {
    return hasOwnFleetRow.get(videos.indexInShard(video));
  }

  void addNodeRow(int node, int video, long[] words) {
    int index = videos.indexInShard(video);
    add(node, video, words);
    rowBytes += Row.bytesOf(words);
    members++;
    RowTable fleet = writable(Demand.FLEET).rows();
    long[] shared = fleet.get(index);
    if (shared == RowTable.NONE) {
      add(Demand.FLEET, video, words);
    } else if (!hasOwnFleetRow.get(index)) {
      fleet.replace(index, shared.clone());
      hasOwnFleetRow.set(index);
      rowBytes += Row.bytesOf(shared);
    }
  }

  void addFleetRow(int video, long[] words) {
    add(Demand.FLEET, video, words);
    hasOwnFleetRow.set(videos.indexInShard(video));
    rowBytes += Row.bytesOf(words);
  }

  /** The best {@code c} of a scope under each of some orders, best first. */
  List<RankedList> tops(int scope, List<? extends Order> orders, int c, Moment moment) {
    Leaderboards boards = scopes[scope + 1].boards();
    List<RankedList> tops = boards.tops(reader(scope), orders, c, moment);
    boardBudget.noteRead(boards, boardAllowance + members / 4);
    return tops;
  }

  long memoryBytes() {
    return rowBytes + (members + rows(Demand.FLEET).size()) * MEMBER_BYTES;
  }

  /** Drops some videos' rows at one node. A row that it shared becomes the fleet's own. */
  void dropAtNode(int node, IntPredicate dropped) {
    remove(
        node,
        dropped,
        (words, index) -> {
          members--;
          if (hasOwnFleetRow.get(index)) {
            rowBytes -= Row.bytesOf(words);
          }
          hasOwnFleetRow.set(index);
        });
  }

  void forget(int nodes, IntPredicate dropped) {
    for (int node = 0; node < nodes; node++) {
      dropAtNode(node, dropped);
    }
    remove(
        Demand.FLEET,
        dropped,
        (words, index) -> {
          rowBytes -= Row.bytesOf(words);
          hasOwnFleetRow.clear(index);
        });
  }

  private void remove(int scope, IntPredicate dropped, ObjIntConsumer<long[]> leaving) {
    ownArrays();
    Scope before = scopes[scope + 1];
    Scope after = before.without(dropped);
    scopes[scope + 1] = after;
    boardBudget.replace(before.boards(), after.boards());
    after.rows().removeIf(index -> dropped.test(videos.numberOf(number, index)), leaving);
  }

  private Scope writable(int scope) {
    ownArrays();
    if (scopes[scope + 1].rows().isCaptured()) {
      scopes[scope + 1] = scopes[scope + 1].successor();
    }
    return scopes[scope + 1];
  }

  private void ownArrays() {
    if (captures.sees(madeIn)) {
      scopes = scopes.clone();
      hasOwnFleetRow = BitSet.valueOf(hasOwnFleetRow.toLongArray());
      madeIn = captures.generation();
    }
  }
}
