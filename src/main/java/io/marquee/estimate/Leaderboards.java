package io.marquee.estimate;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** The best {@code c} of a scope under each of some orders, best first. */
  List<RankedList> tops(ScopeReader rows, List<? extends Order> orders, int c, Moment moment) {
    Scope scope = rows.scope();
    // Depths are rounded up so that near sizes share a board, and a deep one slows no shallow one.
    int depth = HashCommon.nextPowerOfTwo(Math.max(SHALLOWEST, Math.min(c, scope.rows().size())));
    Map<Key, @Nullable Leaderboard> boards = new LinkedHashMap<>();
    List<Pending> own = new ArrayList<>();
    List<Pending> others = new ArrayList<>();
    try {
      for (Order order : orders) {
        Key key = new Key(order, depth);
        Leaderboard start = startFor(scope, key, moment);
        start = start == null ? Leaderboard.ofBusyRows(rows, key, moment) : start;
        long work = start == null ? scope.rows().size() : scope.position() - start.position();
        Pending other = work > MOST_ROWS_UNSHARED ? findOrAdd(key, moment, scope, own) : null;
        if (other == null) {
          boards.put(key, start);
        } else {
          others.add(other);
        }
      }
      bringUpToDate(boards, rows, c, moment);
      own.forEach(each -> each.board().complete(boards.get(each.key())));
    } finally {
      own.forEach(this::withdraw);
    }
    // Only now, so that two readers never wait for each other.
    if (!others.isEmpty()) {
      others.forEach(
          each -> boards.put(each.key(), each.board().exceptionally(failed -> null).join()));
      bringUpToDate(boards, rows, c, moment);
    }
    return orders.stream()
        .map(order -> Objects.requireNonNull(boards.get(new Key(order, depth))).leaders().first(c))
        .toList();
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

  /** Catches up those boards that can, and scans for the rest. */
  private void bringUpToDate(
      Map<Key, @Nullable Leaderboard> boards, ScopeReader rows, int c, Moment moment) {
    List<Key> lacking = new ArrayList<>();
    for (Map.Entry<Key, @Nullable Leaderboard> entry : boards.entrySet()) {
      Leaderboard start = entry.getValue();
      Leaderboard board = start == null ? null : start.caughtUp(rows, entry.getKey(), moment);
      if (board != null && board.covers(c)) {
        entry.setValue(board);
        offer(entry.getKey(), board);
      } else {
        lacking.add(entry.getKey());
      }
    }
    if (!lacking.isEmpty()) {
      List<Leaderboard> scanned = Leaderboard.scan(rows, lacking, moment);
      for (int i = 0; i < lacking.size(); i++) {
        boards.put(lacking.get(i), scanned.get(i));
        offer(lacking.get(i), scanned.get(i));
      }
    }
  }

  /** Another reader's work that this one can follow on from; or null, having added its own. */
  private synchronized @Nullable Pending findOrAdd(
      Key key, Moment moment, Scope scope, List<Pending> own) {
    for (Pending each : pending) {
      if (each.key().equals(key)
          && Leaderboard.canFollow(each.moment(), each.position(), scope, key.order(), moment)) {
        return each;
      }
    }
    Pending added = new Pending(key, moment, scope.position(), new CompletableFuture<>());
    own.add(added);
    pending = Stream.concat(pending.stream(), Stream.of(added)).toList();
    return null;
  }

  private synchronized void withdraw(Pending done) {
    done.board().cancel(false);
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
