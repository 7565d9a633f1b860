package io.marquee.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** One shard's videos at one node, or across the fleet, and the rankings being read from them. */
final class Scope {

  private static final int SHALLOWEST_BOARD = 32;
  private static final int SHORTEST_LOG = 1024;

  private record BoardKey(Order order, int depth) {}

  private final Layout layout;
  private final int shard;
  private final Videos videos;
  private final RowTable rows = new RowTable();
  private final Prefetcher prefetcher = new Prefetcher();
  private final Map<BoardKey, Leaderboard> boards = new HashMap<>();

  /** The videos requested lately, for the boards to catch up from. Ingest pays one append. */
  private final IntArrayList log = new IntArrayList();

  Scope(Layout layout, Videos videos, int shard) {
    this.layout = layout;
    this.videos = videos;
    this.shard = shard;
  }

  int size() {
    return rows.size();
  }

  /** By each video's index in the shard. */
  RowTable rows() {
    return rows;
  }

  /** Brings the rows of some of this scope's videos into the processor's cache. */
  void prefetch(IntList group) {
    long[][] words = new long[group.size()][];
    Arrays.setAll(words, i -> rows.get(videos.indexInShard(group.getInt(i))));
    prefetcher.fetchHeads(words, words.length, layout.words());
  }

  @Nullable Row row(int video) {
    long[] words = rows.get(videos.indexInShard(video));
    return words == RowTable.NONE ? null : new Row(layout, words);
  }

  void forEachRow(ObjIntConsumer<Row> action) {
    Scan scan = new Scan(action);
    rows.forEach(scan);
    scan.flush();
  }

  /** The indexes of this scope's videos among those given. */
  IntList among(BitSet wanted) {
    IntList found = new IntArrayList();
    rows.forEach(
        (words, index) -> {
          if (wanted.get(videos.numberOf(shard, index))) {
            found.add(index);
          }
        });
    return found;
  }

  int boardEntries() {
    return boards.values().stream().mapToInt(Leaderboard::size).sum();
  }

  /** They are built again when next read. */
  void dropBoards() {
    boards.clear();
    log.clear();
    log.trim();
  }

  void noteRequest(int video) {
    if (boards.isEmpty()) {
      return;
    }
    log.add(video);
    if (log.size() > Math.max(SHORTEST_LOG, size())) {
      // A board this far behind would catch up no faster than it can be built anew.
      int dropped = log.size() / 2;
      boards.values().removeIf(board -> board.logPosition < dropped);
      boards.values().forEach(board -> board.logPosition -= dropped);
      log.removeElements(0, dropped);
    }
  }

  /** The best {@code c}, best first. The list is valid until the next call. */
  List<Ranked> top(Order order, int c, Moment moment) {
    // Depths are rounded up so that near sizes share a board, and a deep one slows no shallow one.
    int depth = HashCommon.nextPowerOfTwo(Math.max(SHALLOWEST_BOARD, Math.min(c, size())));
    List<Ranked> leaders =
        boards
            .computeIfAbsent(
                new BoardKey(order, depth), key -> new Leaderboard(this, order, videos, depth))
            .read(log, moment);
    return leaders.subList(0, Math.min(c, leaders.size()));
  }

  /** Visits rows a group at a time, so that each group can be prefetched. */
  private final class Scan implements ObjIntConsumer<long[]> {
    private final ObjIntConsumer<Row> action;
    private final long[][] group = new long[Prefetcher.GROUP][];
    private final int[] indexes = new int[group.length];
    private int count;

    Scan(ObjIntConsumer<Row> action) {
      this.action = action;
    }

    @Override
    public void accept(long[] words, int index) {
      group[count] = words;
      indexes[count] = index;
      if (++count == group.length) {
        flush();
      }
    }

    void flush() {
      prefetcher.fetchHeads(group, count, layout.words());
      for (int i = 0; i < count; i++) {
        action.accept(new Row(layout, group[i]), videos.numberOf(shard, indexes[i]));
      }
      count = 0;
    }
  }
}
