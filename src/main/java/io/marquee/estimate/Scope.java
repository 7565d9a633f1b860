package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One shard's videos at one node, or across the fleet: their rows, and a log of the latest requests
 * for {@link Leaderboard}s to catch up from. Once a capture sees it, the writer goes on with a
 * successor, which appends to the same lists beyond what this one reads.
 */
final class Scope {
  private static final int SHORTEST_LOG = 64;

  /** Enough requests to hold more videos than the boards that are in common use. */
  private static final int MARK_SPACING = 1 << 13;

  /** A position in the log, and the newest time of any request before it. */
  record Mark(long position, long newestMicros) {
    static final Mark NONE = new Mark(-1, 0);
  }

  private final RowTable rows;
  private final Leaderboards boards;

  /** The boards as they stood when a successor took over, before any could get ahead of this. */
  private volatile Map<Leaderboards.Key, Leaderboard> boardsAtHandover = Map.of();

  private int[] log = IntArrays.EMPTY_ARRAY;
  private int logLength;
  private long logStart;
  private int[] busy = IntArrays.EMPTY_ARRAY;
  private int busyCount;
  private long newestMicros;
  private Mark earlierMark = Mark.NONE;
  private Mark laterMark = Mark.NONE;

  Scope(Captures captures) {
    this.rows = new RowTable(captures);
    this.boards = new Leaderboards();
  }

  private Scope(Scope before, Leaderboards boards) {
    this.rows = before.rows.successor();
    this.boards = boards;
    this.log = before.log;
    this.logLength = before.logLength;
    this.logStart = before.logStart;
    this.busy = before.busy;
    this.busyCount = before.busyCount;
    this.newestMicros = before.newestMicros;
    this.earlierMark = before.earlierMark;
    this.laterMark = before.laterMark;
  }

  Scope successor() {
    boardsAtHandover = boards.newest();
    return new Scope(this, boards);
  }

  /** A successor whose boards leave out some videos, of which the caller removes the rows. */
  Scope without(IntPredicate dropped) {
    Scope next = new Scope(this, boards.without(dropped));
    next.busy = busy().intStream().filter(dropped.negate()).toArray();
    next.busyCount = next.busy.length;
    return next;
  }

  /** By each video's index in the shard. */
  RowTable rows() {
    return rows;
  }

  Leaderboards boards() {
    return boards;
  }

  @Nullable Leaderboard boardAtHandover(Leaderboards.Key key) {
    return boardsAtHandover.get(key);
  }

  /** How many requests have been noted. */
  long position() {
    return logStart + logLength;
  }

  /** Whether the log has every request from that position to its own. */
  boolean reaches(long position) {
    return position >= logStart && position <= position();
  }

  IntList requestedSince(long position) {
    return IntArrayList.wrap(log, logLength).subList((int) (position - logStart), logLength);
  }

  /** The videos whose rows are {@linkplain Row#BUSY_REQUESTS busy}. */
  IntList busy() {
    return IntArrayList.wrap(busy, busyCount);
  }

  /** From one to two spacings back, once there have been that many requests. */
  Mark earlierMark() {
    return earlierMark;
  }

  /** Takes a row that no capture has seen. It is empty, unless it comes from a snapshot. */
  void add(int index, int video, Row row) {
    rows.add(index, row.words());
    newestMicros = Math.max(newestMicros, row.lastTime());
    noteIfNowBusy(video, 0, row);
  }

  private void noteIfNowBusy(int video, long requestsBefore, Row row) {
    if (requestsBefore < Row.BUSY_REQUESTS && row.requests() >= Row.BUSY_REQUESTS) {
      busy = IntArrays.grow(busy, busyCount + 1);
      busy[busyCount++] = video;
    }
  }

  /** Notes that a video's row has just taken some requests. */
  void noteRequest(int video, long requestsBefore, Row row) {
    if (position() % MARK_SPACING == 0) {
      earlierMark = laterMark;
      laterMark = new Mark(position(), newestMicros);
    }
    newestMicros = Math.max(newestMicros, row.lastTime());
    noteIfNowBusy(video, requestsBefore, row);
    if (logLength == log.length) {
      makeRoomInLog();
    }
    log[logLength++] = video;
  }

  /** A board further behind than there are rows would catch up no faster than it can be built. */
  private void makeRoomInLog() {
    int longest = Math.max(SHORTEST_LOG, rows.size());
    if (logLength < longest - longest / 4) {
      log = Arrays.copyOf(log, Math.min(longest, 2 * logLength + 2));
    } else {
      int dropped = logLength - longest / 2;
      log = Arrays.copyOfRange(log, dropped, dropped + longest);
      logStart += dropped;
      logLength -= dropped;
    }
  }
}
