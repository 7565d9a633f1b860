package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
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
record Leaderboard(RankedList leaders, @Nullable Ranked cutoff, Moment moment, long position) {
  private static final int DRIFT_SPARES = 3;

  /** Boards for several orders. Fetching a row costs more than all its keys, so it is done once. */
  static List<Leaderboard> scan(ScopeReader rows, List<Leaderboards.Key> keys, Moment moment) {
    Selection[] selections = new Selection[keys.size()];
    Arrays.setAll(selections, i -> new Selection(rows.videos(), keys.get(i), moment, null));
    // Ties go to the later request, so starting from the newest videos turns most away at once.
    rows.forEachRowBackwards(
        (row, video) -> {
          for (Selection selection : selections) {
            selection.offer(row, video);
          }
        });
    return Arrays.stream(selections).map(each -> each.board(each.sorted(), rows.scope())).toList();
  }

  /**
   * A board for an order that is zero unless busy, with no scan; or null if that cannot be sure to
   * be right. The other rows all tie, so only the latest requested of them can lead.
   */
  static @Nullable Leaderboard ofBusyRows(ScopeReader rows, Leaderboards.Key key, Moment moment) {
    Scope.Mark mark = rows.scope().earlierMark();
    if (!key.order().isZeroUnlessBusy() || !rows.scope().reaches(mark.position())) {
      return null;
    }
    Selection best = new Selection(rows.videos(), key, moment, null);
    rows.forEachRowOf(rows.scope().requestedSince(mark.position()), best::offerOnce);
    rows.forEachRowOf(rows.scope().busy(), best::offerOnce);
    Leaderboard board = best.board(best.sorted(), rows.scope());
    Ranked cutoff = board.cutoff;
    return cutoff != null && (cutoff.key() > 0 || cutoff.lastTime() > mark.newestMicros())
        ? board
        : null;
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
    if (drifts) {
      rows.forEachRowOf(leaders.videos(), fresh::offerOnce);
    }
    rows.forEachRowOf(rows.scope().requestedSince(position), fresh::offerOnce);
    RankedList entries = fresh.sorted();
    if (!drifts) {
      entries =
          entries.isEmpty()
              ? leaders
              : RankedList.merge(
                  leaders, fresh.taken::contains, entries, fresh.kept + 1, rows.videos());
    }
    return fresh.board(entries, rows.scope());
  }

  /** The same without some videos, whose numbers may come to mean others; null if none is left. */
  @Nullable Leaderboard without(IntPredicate dropped) {
    RankedList kept = leaders.without(dropped);
    if (cutoff == null || !dropped.test(cutoff.video())) {
      return new Leaderboard(kept, cutoff, moment, position);
    }
    // A tie with the cutoff is settled by its id, which is going, so the last leader takes over.
    int last = kept.size() - 1;
    return last < 0 ? null : new Leaderboard(kept.first(last), kept.get(last), moment, position);
  }

  /** Gathers the entries that beat a cutoff, which rises as they come. */
  private static final class Selection {
    private final Videos videos;
    private final Order order;
    private final Moment moment;
    private final int kept;
    private final RankedList accepted = new RankedList(0);
    private final IntSet taken = new IntOpenHashSet();
    private @Nullable Ranked cutoff;

    Selection(Videos videos, Leaderboards.Key key, Moment moment, @Nullable Ranked cutoff) {
      this.videos = videos;
      this.order = key.order();
      this.moment = moment;
      this.kept = order.drifts() ? key.depth() * DRIFT_SPARES : key.depth();
      this.cutoff = cutoff;
    }

    /** For a video that may come again. */
    void offerOnce(Row row, int video) {
      if (!taken.contains(video) && offer(row, video)) {
        taken.add(video);
      }
    }

    boolean offer(Row row, int video) {
      double key = order.key(row, moment);
      if (cutoff != null
          && (key < cutoff.key()
              || (key == cutoff.key()
                  && (row.lastTime() < cutoff.lastTime()
                      || !beatsCutoff(new Ranked(video, key, row.lastTime())))))) {
        return false;
      }
      accepted.append(video, key, row.lastTime());
      if (accepted.size() >= 2 * kept) {
        cutoff = accepted.keepBest(kept, videos);
      }
      return true;
    }

    /** The best that were accepted, with no spare room. */
    RankedList sorted() {
      if (accepted.size() > kept) {
        cutoff = accepted.keepBest(kept, videos);
      }
      accepted.sortBestFirst(videos);
      return accepted.without(video -> false);
    }

    Leaderboard board(RankedList sorted, Scope scope) {
      if (sorted.size() > kept && beatsCutoff(sorted.get(kept))) {
        cutoff = sorted.get(kept);
      }
      return new Leaderboard(sorted.first(kept), cutoff, moment, scope.position());
    }

    private boolean beatsCutoff(Ranked entry) {
      return cutoff == null || videos.bestFirst(entry, cutoff) < 0;
    }
  }
}
