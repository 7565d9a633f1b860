package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The best videos of one scope under one order, kept exact without visiting idle videos.
 *
 * <p>Every video left out was, when last looked at, no better than the cutoff, and only a request
 * can raise a key. So it is enough to look again at the videos requested since. When keys drift
 * down, leaders can sink below the cutoff; spares make that rare, and then the scope is scanned.
 */
final class Leaderboard {
  private static final int DRIFT_SPARES = 3;

  private final Scope scope;
  private final Order order;
  private final Videos videos;
  private final int depth;
  private final int kept;
  private List<Ranked> leaders = new ArrayList<>();
  private @Nullable Ranked cutoff;
  private @Nullable Moment readAt;

  /** How much of the scope's log of requests the leaders reflect. */
  int logPosition;

  Leaderboard(Scope scope, Order order, Videos videos, int depth) {
    this.scope = scope;
    this.order = order;
    this.videos = videos;
    this.depth = depth;
    this.kept = order.drifts() ? depth * DRIFT_SPARES : depth;
  }

  /**
   * The leaders, best first: at least {@code depth} if the scope has them. Valid until next read.
   */
  List<Ranked> read(IntList log, Moment moment) {
    boolean current = canCatchUp(moment);
    if (current) {
      catchUp(log.subList(logPosition, log.size()), moment);
    }
    if (!current || (cutoff != null && leaders.size() < depth)) {
      scan(moment);
    }
    logPosition = log.size();
    readAt = moment;
    return leaders;
  }

  int size() {
    return leaders.size();
  }

  private boolean canCatchUp(Moment moment) {
    return readAt != null
        && order.epoch(readAt) == order.epoch(moment)
        && (!order.drifts() || moment.now() >= readAt.now());
  }

  private void catchUp(IntList requested, Moment moment) {
    List<Ranked> fresh = new ArrayList<>();
    IntSet refreshed = new IntOpenHashSet();
    if (order.drifts()) {
      leaders.forEach(leader -> refresh(leader.video(), moment, refreshed, fresh));
      leaders.clear();
    }
    // Newest first, since those are the likeliest to raise the cutoff for the rest.
    for (int end = requested.size(); end > 0; end -= Prefetcher.GROUP) {
      IntList group = requested.subList(Math.max(0, end - Prefetcher.GROUP), end);
      scope.prefetch(group);
      group.forEach(video -> refresh(video, moment, refreshed, fresh));
    }
    if (!fresh.isEmpty()) {
      fresh.sort(videos::bestFirst);
      leaders = mergedWith(fresh, refreshed);
      cut(leaders);
    }
  }

  /** The leaders in one pass, with their fresh entries in place of the old. */
  private List<Ranked> mergedWith(List<Ranked> fresh, IntSet refreshed) {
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

  private void refresh(int video, Moment moment, IntSet refreshed, List<Ranked> fresh) {
    Row row = refreshed.contains(video) ? null : scope.row(video);
    if (row != null && offer(video, row, moment, fresh)) {
      refreshed.add(video);
    }
  }

  private void scan(Moment moment) {
    leaders.clear();
    cutoff = null;
    scope.forEachRow((row, video) -> offer(video, row, moment, leaders));
    trim(leaders);
  }

  private boolean offer(int video, Row row, Moment moment, List<Ranked> accepted) {
    Ranked entry = new Ranked(video, order.key(row, moment), row.lastTime());
    if (!beatsCutoff(entry)) {
      return false;
    }
    accepted.add(entry);
    if (accepted.size() >= 2 * kept) {
      trim(accepted);
    }
    return true;
  }

  private void trim(List<Ranked> entries) {
    entries.sort(videos::bestFirst);
    cut(entries);
  }

  private void cut(List<Ranked> entries) {
    if (entries.size() > kept) {
      if (beatsCutoff(entries.get(kept))) {
        cutoff = entries.get(kept);
      }
      entries.subList(kept, entries.size()).clear();
    }
  }

  private boolean beatsCutoff(Ranked entry) {
    return cutoff == null || videos.bestFirst(entry, cutoff) < 0;
  }
}
