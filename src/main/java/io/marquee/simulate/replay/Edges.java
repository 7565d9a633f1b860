package io.marquee.simulate.replay;

import io.marquee.event.Event;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/**
 * The caches of a replay, and which one each row goes to.
 *
 * <p>Each edge numbers the videos asked of it densely from zero. These <i>keys</i> index a cache's
 * arrays, so a thousand small edges take no more memory than their own videos need.
 */
public final class Edges {
  private final Trace trace;
  private final boolean single;
  private final int[] firstRows;
  private final int[] keys;
  private final IntArrayList[] videos;

  private Edges(Trace trace, boolean single) {
    this.trace = trace;
    this.single = single;
    firstRows = new int[single ? 1 : trace.nodeNames().size()];
    keys = new int[single ? 0 : trace.rows()];
    videos = new IntArrayList[single ? 0 : firstRows.length];
    if (!single) {
      numberKeys();
    }
  }

  /** One cache for all nodes. */
  public static Edges merged(Trace trace) {
    return new Edges(trace, true);
  }

  /** A cache for each node. */
  public static Edges each(Trace trace) {
    return new Edges(trace, trace.nodeNames().size() == 1);
  }

  public int count() {
    return firstRows.length;
  }

  public String name(int edge) {
    return single ? Event.DEFAULT_NODE : trace.nodeNames().get(edge);
  }

  public int of(int row) {
    return single ? 0 : trace.node(row);
  }

  /** Whether the edge has had a request before a row. */
  public boolean seenBefore(int edge, int row) {
    return firstRows[edge] < row;
  }

  /** The row's video, as its edge numbers it. */
  public int key(int row) {
    return single ? trace.video(row) : keys[row];
  }

  public int keyCount(int edge) {
    return single ? trace.catalogue().count() : videos[edge].size();
  }

  /** The keys of all edges together. */
  public long totalKeys() {
    long total = 0;
    for (int edge = 0; edge < count(); edge++) {
      total += keyCount(edge);
    }
    return total;
  }

  public int video(int edge, int key) {
    return single ? key : videos[edge].getInt(key);
  }

  private void numberKeys() {
    Arrays.fill(firstRows, Integer.MAX_VALUE);
    Arrays.setAll(videos, edge -> new IntArrayList());
    Long2IntOpenHashMap keyOfPair = new Long2IntOpenHashMap();
    keyOfPair.defaultReturnValue(-1);
    for (int row = 0; row < trace.rows(); row++) {
      int edge = trace.node(row);
      long pair = (long) edge << Integer.SIZE | trace.video(row);
      keys[row] = keyOfPair.putIfAbsent(pair, videos[edge].size());
      if (keys[row] < 0) {
        keys[row] = videos[edge].size();
        videos[edge].add(trace.video(row));
        firstRows[edge] = Math.min(firstRows[edge], row);
      }
    }
  }
}
