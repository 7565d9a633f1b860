package io.marquee.estimate;

import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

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

  /** Below this, handing work to other threads costs more than it saves. */
  private static final int PARALLEL_EVENTS = 4096;

  private final Shard shard;
  private final Videos videos;
  private final EventBatch batch;
  private final int[] nodeNumbers;
  private final int[] events;
  private final long[] hashes;
  private final int[] videoNumbers;
  private final long[][] rows;
  private final Prefetcher prefetcher = new Prefetcher();
  private int size;

  private ShardFeed(Shard shard, Videos videos, EventBatch batch, int[] nodeNumbers, int group) {
    this.shard = shard;
    this.videos = videos;
    this.batch = batch;
    this.nodeNumbers = nodeNumbers;
    this.events = new int[group];
    this.hashes = new long[group];
    this.videoNumbers = new int[group];
    this.rows = new long[2 * group][];
  }

  /** Takes some rows into all shards. {@code nodeNumbers} is by the batch's own node indexes. */
  static void record(
      Shard[] shards, Videos videos, EventBatch batch, int from, int to, int[] nodeNumbers) {
    long[] idHashes = new long[to - from];
    for (int row = from; row < to; row++) {
      if (batch.count(row) > 0) {
        idHashes[row - from] =
            IdTable.hash(batch.videoText(), batch.videoStart(row), batch.videoEnd(row));
      }
    }
    int group = Math.min(GROUP, idHashes.length);
    IntConsumer fill =
        shard ->
            new ShardFeed(shards[shard], videos, batch, nodeNumbers, group)
                .takeShare(shard, from, idHashes);
    if (idHashes.length >= PARALLEL_EVENTS) {
      IntStream.range(0, shards.length).parallel().forEach(fill);
    } else {
      for (int shard = 0; shard < shards.length; shard++) {
        fill.accept(shard);
      }
    }
  }

  private void takeShare(int number, int from, long[] idHashes) {
    for (int i = 0; i < idHashes.length; i++) {
      if (videos.shardOfHash(idHashes[i]) == number
          && batch.count(from + i) > 0
          && !batch.isBackground(from + i)) {
        events[size] = from + i;
        hashes[size] = idHashes[i];
        if (++size == events.length) {
          flush();
        }
      }
    }
    flush();
  }

  private void flush() {
    prefetcher.keep(videos.prefetch(hashes, size));
    for (int i = 0; i < size; i++) {
      int event = events[i];
      videoNumbers[i] =
          videos.intern(
              batch.videoText(), batch.videoStart(event), batch.videoEnd(event), hashes[i]);
    }
    RowTable fleet = shard.rows(Demand.FLEET);
    for (int i = 0; i < size; i++) {
      int index = videos.indexInShard(videoNumbers[i]);
      rows[2 * i] = shard.rows(nodeOf(i)).get(index);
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
