package io.marquee.estimate;

import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Takes events into one shard, a group at a time.
 *
 * <p>An event follows a chain of pointers from its id to its two rows, and in a large state most of
 * them miss the processor's cache. Taken one event after another, those misses queue. Here each
 * link is fetched for the whole group before the next, so that they overlap, and the updates that
 * follow find everything in the cache.
 */
final class ShardFeed {
  /** Below this, handing work to other threads costs more than it saves. */
  private static final int PARALLEL_EVENTS = 2000;

  /**
   * Some rows of a batch.
   *
   * @param nodeNumbers by the batch's own node indexes
   * @param idHashes from the first of the rows on
   */
  record Slice(EventBatch batch, int from, int[] nodeNumbers, long[] idHashes) {
    static Slice of(EventBatch batch, int from, int to, int[] nodeNumbers) {
      long[] hashes = new long[to - from];
      for (int row = from; row < to; row++) {
        if (batch.count(row) > 0) {
          hashes[row - from] =
              IdTable.hash(batch.videoText(), batch.videoStart(row), batch.videoEnd(row));
        }
      }
      return new Slice(batch, from, nodeNumbers, hashes);
    }
  }

  private final Shard shard;
  private final int number;
  private final Videos videos;
  private final int[] events;
  private final long[] hashes;
  private final int[] indexes;
  private final long[][] rows;
  private final Prefetcher prefetcher = new Prefetcher();
  private int size;

  private ShardFeed(Shard shard, int number, Videos videos, int group) {
    this.shard = shard;
    this.number = number;
    this.videos = videos;
    this.events = new int[group];
    this.hashes = new long[group];
    this.indexes = new int[group];
    this.rows = new long[2 * group][];
  }

  /** Takes some slices into all shards, in order. */
  static void record(Shard[] shards, Videos videos, List<Slice> slices) {
    int events = 0;
    for (Slice slice : slices) {
      events += slice.idHashes().length;
    }
    int group = Math.min(Prefetcher.GROUP, events);
    IntConsumer fill =
        shard -> slices.forEach(new ShardFeed(shards[shard], shard, videos, group)::take);
    if (events >= PARALLEL_EVENTS) {
      IntStream.range(0, shards.length).parallel().forEach(fill);
    } else {
      for (int shard = 0; shard < shards.length; shard++) {
        fill.accept(shard);
      }
    }
  }

  private void take(Slice slice) {
    EventBatch batch = slice.batch();
    long[] idHashes = slice.idHashes();
    for (int i = 0; i < idHashes.length; i++) {
      int row = slice.from() + i;
      if (videos.shardOfHash(idHashes[i]) == number
          && batch.count(row) > 0
          && !batch.isBackground(row)) {
        events[size] = row;
        hashes[size] = idHashes[i];
        if (++size == events.length) {
          flush(batch, slice.nodeNumbers());
        }
      }
    }
    flush(batch, slice.nodeNumbers());
  }

  private void flush(EventBatch batch, int[] nodeNumbers) {
    IdTable ids = videos.tableOf(number);
    prefetcher.keep(ids.prefetch(hashes, size));
    for (int i = 0; i < size; i++) {
      int event = events[i];
      indexes[i] =
          ids.intern(batch.videoText(), batch.videoStart(event), batch.videoEnd(event), hashes[i]);
    }
    RowTable fleet = shard.rows(Demand.FLEET);
    for (int i = 0; i < size; i++) {
      int index = indexes[i];
      rows[2 * i] = shard.rows(nodeNumbers[batch.nodeIndex(events[i])]).get(index);
      rows[2 * i + 1] = fleet.get(index);
    }
    prefetcher.fetch(rows, 2 * size);
    for (int i = 0; i < size; i++) {
      int event = events[i];
      shard.record(
          nodeNumbers[batch.nodeIndex(event)], indexes[i], batch.time(event), batch.count(event));
    }
    size = 0;
  }
}
