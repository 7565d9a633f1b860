package io.marquee.estimate;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.function.ObjIntConsumer;

/**
 * Reads the rows of one {@link Scope} by their videos' numbers, for one thread. It shows them all
 * through one {@link Row}.
 */
final class ScopeReader {
  private final Scope scope;
  private final Layout layout;
  private final Videos videos;
  private final int shard;
  private final Prefetcher prefetcher = new Prefetcher();
  private final long[][] group = new long[Prefetcher.GROUP][];
  private final int[] groupVideos = new int[group.length];
  private final Row view;
  private int count;

  ScopeReader(Scope scope, Layout layout, Videos videos, int shard) {
    this.scope = scope;
    this.layout = layout;
    this.videos = videos;
    this.shard = shard;
    this.view = new Row(layout, RowTable.NONE);
  }

  Scope scope() {
    return scope;
  }

  Videos videos() {
    return videos;
  }

  void forEachRow(ObjIntConsumer<Row> action) {
    scope.rows().forEach((words, index) -> add(words, videos.numberOf(shard, index), action));
    flush(action);
  }

  void forEachRowBackwards(ObjIntConsumer<Row> action) {
    scope
        .rows()
        .forEachBackwards((words, index) -> add(words, videos.numberOf(shard, index), action));
    flush(action);
  }

  /** Visits those of some videos that have a row, the last first. */
  void forEachRowOf(IntList some, ObjIntConsumer<Row> action) {
    for (int i = some.size() - 1; i >= 0; i--) {
      int video = some.getInt(i);
      long[] words = scope.rows().get(videos.indexInShard(video));
      if (words != RowTable.NONE) {
        add(words, video, action);
      }
    }
    flush(action);
  }

  /** Rows are visited a group at a time, so that each group can be prefetched. */
  private void add(long[] words, int video, ObjIntConsumer<Row> action) {
    group[count] = words;
    groupVideos[count] = video;
    if (++count == group.length) {
      flush(action);
    }
  }

  private void flush(ObjIntConsumer<Row> action) {
    prefetcher.fetchHeads(group, count, layout.words());
    for (int i = 0; i < count; i++) {
      action.accept(view.moveTo(group[i]), groupVideos[i]);
    }
    count = 0;
  }
}
