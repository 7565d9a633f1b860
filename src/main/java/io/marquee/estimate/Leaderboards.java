package io.marquee.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The newest boards of one scope, which the readers of all its captures share. A reader starts from
 * a board that is not ahead of its capture, catches up on its own thread, and offers the result
 * back. It waits for another only when that one is doing the same long piece of work. Thread-safe.
 */
final class Leaderboards {
  private static final int SHALLOWEST = 32;

  /** About a millisecond of work. Less is quicker to repeat than to share. */
  private static final int MOST_ROWS_UNSHARED = 8192;

  record Key(Order order, int depth) {}

  private record Pending(
      Key key, Moment moment, long position, CompletableFuture<Leaderboard> board) {}

  private volatile Map<Key, Leaderboard> newest = Map.of();
  private List<Pending> pending = List.of();

  /** The best {@code c} of a scope, best first. */
  List<Ranked> top(ScopeReader rows, Order order, int c, Moment moment) {
    Scope scope = rows.scope();
    // Depths are rounded up so that near sizes share a board, and a deep one slows no shallow one.
    int depth = HashCommon.nextPowerOfTwo(Math.max(SHALLOWEST, Math.min(c, scope.rows().size())));
    Key key = new Key(order, depth);
    Leaderboard start = startFor(scope, key, moment);
    long work = start == null ? scope.rows().size() : scope.position() - start.position();
    Leaderboard board =
        work > MOST_ROWS_UNSHARED
            ? buildOnce(start, rows, key, c, moment)
            : build(start, rows, key, c, moment);
    return board.leaders().subList(0, Math.min(c, board.leaders().size()));
  }

  Map<Key, Leaderboard> newest() {
    return newest;
  }

  int entries() {
    int entries = 0;
    for (Leaderboard board : newest.values()) {
      entries += board.leaders().size();
    }
    return entries;
  }

  /** They are built again when next read. */
  synchronized void drop() {
    newest = Map.of();
  }

  /** Boards for the scope once some videos have gone. Readers of earlier captures keep these. */
  Leaderboards without(IntPredicate dropped) {
    Leaderboards next = new Leaderboards();
    newest.forEach(
        (key, board) -> {
          Leaderboard kept = board.without(dropped);
          if (kept != null) {
            next.offer(key, kept);
          }
        });
    return next;
  }

  private @Nullable Leaderboard startFor(Scope scope, Key key, Moment moment) {
    Leaderboard board = newest.get(key);
    if (board != null && board.position() > scope.position()) {
      board = scope.boardAtHandover(key);
    }
    return board != null
            && Leaderboard.canFollow(board.moment(), board.position(), scope, key.order(), moment)
        ? board
        : null;
  }

  private Leaderboard build(
      @Nullable Leaderboard start, ScopeReader rows, Key key, int c, Moment moment) {
    Leaderboard board = start == null ? null : start.caughtUp(rows, key, moment);
    if (board == null || !board.covers(c)) {
      board = Leaderboard.scan(rows, key, moment);
    }
    offer(key, board);
    return board;
  }

  private Leaderboard buildOnce(
      @Nullable Leaderboard start, ScopeReader rows, Key key, int c, Moment moment) {
    Pending own = new Pending(key, moment, rows.scope().position(), new CompletableFuture<>());
    Pending other = findOrAdd(own, rows.scope());
    if (other != null) {
      return build(other.board().exceptionally(failed -> start).join(), rows, key, c, moment);
    }
    try {
      Leaderboard board = build(start, rows, key, c, moment);
      own.board().complete(board);
      return board;
    } finally {
      own.board().cancel(false);
      remove(own);
    }
  }

  private synchronized @Nullable Pending findOrAdd(Pending own, Scope scope) {
    for (Pending each : pending) {
      if (each.key().equals(own.key())
          && Leaderboard.canFollow(
              each.moment(), each.position(), scope, own.key().order(), own.moment())) {
        return each;
      }
    }
    pending = Stream.concat(pending.stream(), Stream.of(own)).toList();
    return null;
  }

  private synchronized void remove(Pending done) {
    pending = pending.stream().filter(each -> !each.equals(done)).toList();
  }

  @SuppressWarnings("ReferenceEquality")
  private synchronized void offer(Key key, Leaderboard board) {
    Leaderboard known = newest.get(key);
    if (known == null || (known != board && known.position() <= board.position())) {
      Map<Key, Leaderboard> next = new HashMap<>(newest);
      next.put(key, board);
      newest = next;
    }
  }
}
