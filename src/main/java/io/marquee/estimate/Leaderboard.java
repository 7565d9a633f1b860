package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The best videos of one scope under one order, at one position in the scope's log. Immutable.
 *
 * <p>Every video left out was, when last looked at, no better than the cutoff, and only a request
 * can raise a key. So the next board need only look again at the videos requested since, and visits
 * no idle one. When keys drift down, leaders can sink below the cutoff. A board then keeps three
 * times its depth, which makes it rare that too few are left and the scope must be scanned.
 *
 * @param leaders best first
 * @param cutoff null if no video is left out
 */
record Leaderboard(List<Ranked> leaders, @Nullable Ranked cutoff, Moment moment, long position) {
  private static final int DRIFT_SPARES = 3;

  static Leaderboard scan(ScopeReader rows, Leaderboards.Key key, Moment moment) {
    Selection best = new Selection(rows.videos(), key, moment, null);
    // Ties go to the later request, so starting from the newest videos turns most away at once.
    rows.forEachRowBackwards(best::offer);
    return best.board(best.sorted(), rows.scope());
  }

  /** Whether a board of this moment and position could catch up with a scope. */
  static boolean canFollow(Moment then, long position, Scope scope, Order order, Moment now) {
    return scope.reaches(position)
        && order.epoch(then) == order.epoch(now)
        && (!order.drifts() || now.now() >= then.now());
  }

  /** Whether it has the best {@code c}, or every video. */
  boolean covers(int c) {
    return cutoff == null || leaders.size() >= c;
  }

  Leaderboard caughtUp(ScopeReader rows, Leaderboards.Key key, Moment now) {
    boolean drifts = key.order().drifts();
    if (position == rows.scope().position() && (!drifts || now.equals(moment))) {
      return this;
    }
    Selection fresh = new Selection(rows.videos(), key, now, cutoff);
    IntSet refreshed = new IntOpenHashSet();
    ObjIntConsumer<Row> refresh =
        (row, video) -> {
          if (!refreshed.contains(video) && fresh.offer(row, video)) {
            refreshed.add(video);
          }
        };
    if (drifts) {
      rows.forEachRowOf(IntArrayList.toList(leaders.stream().mapToInt(Ranked::video)), refresh);
    }
    rows.forEachRowOf(rows.scope().requestedSince(position), refresh);
    List<Ranked> entries = fresh.sorted();
    return fresh.board(
        drifts ? entries : mergedWith(entries, refreshed, rows.videos()), rows.scope());
  }

  /** The same without some videos, whose numbers may come to mean others; null if none is left. */
  @Nullable Leaderboard without(IntPredicate dropped) {
    List<Ranked> kept = leaders.stream().filter(each -> !dropped.test(each.video())).toList();
    if (cutoff == null || !dropped.test(cutoff.video())) {
      return new Leaderboard(kept, cutoff, moment, position);
    }
    // A tie with the cutoff is settled by its id, which is going, so the last leader takes over.
    int last = kept.size() - 1;
    return last < 0
        ? null
        : new Leaderboard(kept.subList(0, last), kept.get(last), moment, position);
  }

  /** The leaders in one pass, with their fresh entries in place of the old. */
  private List<Ranked> mergedWith(List<Ranked> fresh, IntSet refreshed, Videos videos) {
    if (fresh.isEmpty()) {
      return leaders;
    }
    List<Ranked> merged = new ArrayList<>(leaders.size() + fresh.size());
    int next = 0;
    for (Ranked leader : leaders) {
      if (!refreshed.contains(leader.video())) {
        while (next < fresh.size() && videos.bestFirst(fresh.get(next), leader) < 0) {
          merged.add(fresh.get(next++));
        }
        merged.add(leader);
      }
    }
    merged.addAll(fresh.subList(next, fresh.size()));
    return merged;
  }

  /** Gathers the entries that beat a cutoff, which rises as they come. */
  private static final class Selection {
    private final Videos videos;
    private final Order order;
    private final Moment moment;
    private final int kept;
    private final List<Ranked> accepted = new ArrayList<>();
    private @Nullable Ranked cutoff;

    Selection(Videos videos, Leaderboards.Key key, Moment moment, @Nullable Ranked cutoff) {
      this.videos = videos;
      this.order = key.order();
      this.moment = moment;
      this.kept = order.drifts() ? key.depth() * DRIFT_SPARES : key.depth();
      this.cutoff = cutoff;
    }

    boolean offer(Row row, int video) {
      double key = order.key(row, moment);
      if (cutoff != null
          && (key < cutoff.key() || (key == cutoff.key() && row.lastTime() < cutoff.lastTime()))) {
        return false;
      }
      Ranked entry = new Ranked(video, key, row.lastTime());
      if (!beatsCutoff(entry)) {
        return false;
      }
      accepted.add(entry);
      if (accepted.size() >= 2 * kept) {
        raiseCutoff(sorted());
        accepted.subList(kept, accepted.size()).clear();
      }
      return true;
    }

    List<Ranked> sorted() {
      accepted.sort(videos::bestFirst);
      return accepted;
    }

    Leaderboard board(List<Ranked> sorted, Scope scope) {
      raiseCutoff(sorted);
      List<Ranked> leaders = sorted.size() > kept ? List.copyOf(sorted.subList(0, kept)) : sorted;
      return new Leaderboard(leaders, cutoff, moment, scope.position());
    }

    private void raiseCutoff(List<Ranked> sorted) {
      if (sorted.size() > kept && beatsCutoff(sorted.get(kept))) {
        cutoff = sorted.get(kept);
      }
    }

    private boolean beatsCutoff(Ranked entry) {
      return cutoff == null || videos.bestFirst(entry, cutoff) < 0;
    }
  }
}
