package io.marquee.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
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
  static final int NO_ROW = -1;
  private static final int SHALLOWEST_BOARD = 32;
  private static final int SHORTEST_LOG = 1024;

  private record BoardKey(Order order, int depth) {}

  private final Rows rows;
  private final Videos videos;
  private final Int2IntOpenHashMap rowNumbers = new Int2IntOpenHashMap();
  private final Map<BoardKey, Leaderboard> boards = new HashMap<>();

  /** The videos requested lately, for the boards to catch up from. Ingest pays one append. */
  private final IntArrayList log = new IntArrayList();

  Scope(Rows rows, Videos videos) {
    this.rows = rows;
    this.videos = videos;
    rowNumbers.defaultReturnValue(NO_ROW);
  }

  int size() {
    return rowNumbers.size();
  }

  int rowNumber(int video) {
    return rowNumbers.get(video);
  }

  /** Brings the rows of some of this scope's videos into the processor's cache. */
  void prefetch(IntList group) {
    int[] numbers = new int[group.size()];
    Arrays.setAll(numbers, i -> rowNumber(group.getInt(i)));
    rows.prefetchWords(numbers, numbers.length);
  }

  void assign(int video, int rowNumber) {
    rowNumbers.put(video, rowNumber);
  }

  @Nullable Row row(int video) {
    int number = rowNumber(video);
    return number == NO_ROW ? null : rows.get(number);
  }

  void forEachRow(ObjIntConsumer<Row> action) {
    int[] group = new int[Rows.PREFETCH_GROUP];
    int[] numbers = new int[group.length];
    var entries = rowNumbers.int2IntEntrySet().fastIterator();
    while (entries.hasNext()) {
      int count = 0;
      for (; count < group.length && entries.hasNext(); count++) {
        Int2IntMap.Entry entry = entries.next();
        group[count] = entry.getIntKey();
        numbers[count] = entry.getIntValue();
      }
      rows.prefetchWords(numbers, count);
      for (int i = 0; i < count; i++) {
        action.accept(rows.get(numbers[i]), group[i]);
      }
    }
  }

  /** Takes a video out, and returns the number of the row it had, or {@link #NO_ROW}. */
  int remove(int video) {
    return rowNumbers.remove(video);
  }

  /** This scope's videos among those given. */
  int[] among(BitSet wanted) {
    return rowNumbers.keySet().intStream().filter(wanted::get).toArray();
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
}
