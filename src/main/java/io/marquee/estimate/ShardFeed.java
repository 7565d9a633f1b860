package io.marquee.estimate;

import io.marquee.event.EventBatch;

/**
 * Takes a batch's events into one shard, a group at a time.
 *
 * <p>An event follows a chain of about ten pointers, from its id to its rows' arrays, and in a
 * large state most of them miss the processor's cache. Taken one event after another, those misses
 * queue. Here each link is fetched for the whole group before the next, so that they overlap, and
 * the updates that follow find everything in the cache.
 */
final class ShardFeed {
  private static final int GROUP = Rows.PREFETCH_GROUP;

  private final Shard shard;
  private final Videos videos;
  private final EventBatch batch;
  private final int[] nodeNumbers;
  private final int[] events = new int[GROUP];
  private final long[] hashes = new long[GROUP];
  private final int[] videoNumbers = new int[GROUP];
  private final int[] rowNumbers = new int[2 * GROUP];
  private int size;

  @SuppressWarnings("UnusedVariable") // Kept so that the compiler cannot drop the loads.
  private long fetched;

  /** {@code nodeNumbers} is by the batch's own node indexes. */
  ShardFeed(Shard shard, Videos videos, EventBatch batch, int[] nodeNumbers) {
    this.shard = shard;
    this.videos = videos;
    this.batch = batch;
    this.nodeNumbers = nodeNumbers;
  }

  void add(int event, long idHash) {
    events[size] = event;
    hashes[size] = idHash;
    if (++size == GROUP) {
      flush();
    }
  }

  void flush() {
    fetched += videos.prefetch(hashes, size);
    for (int i = 0; i < size; i++) {
      int event = events[i];
      videoNumbers[i] =
          videos.intern(
              batch.videoText(), batch.videoStart(event), batch.videoEnd(event), hashes[i]);
    }
    Scope fleet = shard.scope(Demand.FLEET);
    int known = 0;
    for (int i = 0; i < size; i++) {
      known = note(shard.scope(nodeOf(i)).rowNumber(videoNumbers[i]), known);
      known = note(fleet.rowNumber(videoNumbers[i]), known);
    }
    shard.prefetch(rowNumbers, known);
    for (int i = 0; i < size; i++) {
      shard.record(nodeOf(i), videoNumbers[i], batch.time(events[i]), batch.count(events[i]));
    }
    size = 0;
  }

  /** Adds a row to those to fetch, if it exists, and returns their new count. */
  private int note(int rowNumber, int count) {
    rowNumbers[count] = rowNumber;
    return rowNumber == Scope.NO_ROW ? count : count + 1;
  }

  private int nodeOf(int i) {
    return nodeNumbers[batch.nodeIndex(events[i])];
  }
}
