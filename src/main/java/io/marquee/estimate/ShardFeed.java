package io.marquee.estimate;

import io.marquee.event.EventBatch;

/**
 * Takes a batch's events into one shard, a group at a time.
 *
 * <p>An event follows a chain of pointers from its id to its two rows, and in a large state most of
 * them miss the processor's cache. Taken one event after another, those misses queue. Here each
 * link is fetched for the whole group before the next, so that they overlap, and the updates that
 * follow find everything in the cache.
 */
final class ShardFeed {
  private static final int GROUP = Prefetcher.GROUP;

  private final Shard shard;
  private final Videos videos;
  private final EventBatch batch;
  private final int[] nodeNumbers;
  private final int[] events = new int[GROUP];
  private final long[] hashes = new long[GROUP];
  private final int[] videoNumbers = new int[GROUP];
  private final long[][] rows = new long[2 * GROUP][];
  private final Prefetcher prefetcher = new Prefetcher();
  private int size;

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
    prefetcher.keep(videos.prefetch(hashes, size));
    for (int i = 0; i < size; i++) {
      int event = events[i];
      videoNumbers[i] =
          videos.intern(
              batch.videoText(), batch.videoStart(event), batch.videoEnd(event), hashes[i]);
    }
    RowTable fleet = shard.scope(Demand.FLEET).rows();
    for (int i = 0; i < size; i++) {
      int index = videos.indexInShard(videoNumbers[i]);
      rows[2 * i] = shard.scope(nodeOf(i)).rows().get(index);
      rows[2 * i + 1] = fleet.get(index);
    }
    prefetcher.fetch(rows, 2 * size);
    for (int i = 0; i < size; i++) {
      shard.record(nodeOf(i), videoNumbers[i], batch.time(events[i]), batch.count(events[i]));
    }
    size = 0;
  }

  private int nodeOf(int i) {
    return nodeNumbers[batch.nodeIndex(events[i])];
  }
}
