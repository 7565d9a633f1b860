package io.marquee.estimate;

import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The requests for every video at every node, sharded by video. A ranking is an exact merge of the
 * shards' rankings, so their number changes no answer. Not thread-safe, even for reads.
 *
 * <p>Wherever a method takes a {@code scope}, that is a node's number or {@link #FLEET}.
 */
public final class Demand {
  public static final int FLEET = -1;

  /** Below this, handing work to other threads costs more than it saves. */
  private static final int PARALLEL_EVENTS = 4096;

  /** About 40 MB of rankings are kept ready, and more as the state grows. */
  private static final int BOARD_ENTRIES = 1_000_000;

  private final Layout perVideo;
  private final Layout perScope;
  private final IdTable nodes = new IdTable();
  private final Videos videos;
  private final Shard[] shards;
  private final List<Row> totals = new ArrayList<>();

  /**
   * Makes an empty state. Neither layout may change afterwards.
   *
   * @param perVideo the rows of each video
   * @param perScope the one row of each scope that sees all its requests, whatever the video
   */
  public Demand(Layout perVideo, Layout perScope, int shardCount) {
    this.perVideo = perVideo;
    this.perScope = perScope;
    this.videos = new Videos(shardCount);
    this.shards = new Shard[shardCount];
    Arrays.setAll(shards, shard -> new Shard(perVideo, videos, shard, BOARD_ENTRIES / shardCount));
    totals.add(new Row(perScope));
  }

  public Videos videos() {
    return videos;
  }

  /** The node's number; they run 0, 1, 2 in order of first sight. */
  public int internNode(String name) {
    int node = nodes.intern(name);
    if (totals.size() == nodes.size()) {
      totals.add(new Row(perScope));
      Arrays.stream(shards).forEach(Shard::addNode);
    }
    return node;
  }

  /** The node's number, or null if it is unknown. */
  public @Nullable Integer findNode(String name) {
    int node = nodes.find(name);
    return node == IdTable.ABSENT ? null : node;
  }

  public String nodeName(int node) {
    return nodes.id(node);
  }

  public int nodeCount() {
    return nodes.size();
  }

  /** Takes {@code count} requests, at least one. */
  public void record(int node, int video, long time, long count) {
    addToTotals(node, time, count);
    shardOf(video).record(node, video, time, count);
  }

  /** Takes the rows of a batch from {@code from} up to {@code to}. */
  public void record(EventBatch batch, int from, int to) {
    int[] nodeNumbers = new int[batch.nodes().size()];
    Arrays.fill(nodeNumbers, IdTable.ABSENT);
    long[] hashes = new long[to - from];
    for (int row = from; row < to; row++) {
      if (batch.count(row) > 0) {
        int index = batch.nodeIndex(row);
        if (nodeNumbers[index] == IdTable.ABSENT) {
          nodeNumbers[index] = internNode(batch.node(row));
        }
        addToTotals(nodeNumbers[index], batch.time(row), batch.count(row));
        hashes[row - from] =
            IdTable.hash(batch.videoText(), batch.videoStart(row), batch.videoEnd(row));
      }
    }
    IntStream each = IntStream.range(0, shards.length);
    (hashes.length < PARALLEL_EVENTS ? each : each.parallel())
        .forEach(shard -> recordShare(shard, batch, from, hashes, nodeNumbers));
  }

  private void recordShare(
      int shard, EventBatch batch, int from, long[] hashes, int[] nodeNumbers) {
    ShardFeed feed = new ShardFeed(shards[shard], videos, batch, nodeNumbers);
    for (int i = 0; i < hashes.length; i++) {
      if (videos.shardOfHash(hashes[i]) == shard
          && batch.count(from + i) > 0
          && !batch.isBackground(from + i)) {
        feed.add(from + i, hashes[i]);
      }
    }
    feed.flush();
  }

  private void addToTotals(int node, long time, long count) {
    total(node).observe(time, count);
    total(FLEET).observe(time, count);
  }

  /** All the requests of a scope, as if they were for one video. */
  public Row total(int scope) {
    return totals.get(scope + 1);
  }

  /** A video's row, or null if the scope has had no request for it. */
  public @Nullable Row row(int scope, int video) {
    return shardOf(video).scope(scope).row(video);
  }

  /** Visits every video of a scope, with its row, in no particular order. */
  public void forEachRow(int scope, ObjIntConsumer<Row> action) {
    for (Shard shard : shards) {
      shard.scope(scope).forEachRow(action);
    }
  }

  /** How many videos a scope has had requests for. */
  public int videoCount(int scope) {
    return Arrays.stream(shards).mapToInt(shard -> shard.scope(scope).size()).sum();
  }

  /** The moment {@code now}, which must not precede any request seen. */
  public Moment at(long now) {
    return new Moment(now, total(FLEET).firstTime());
  }

  /** The best {@code c} videos of a scope, best first. */
  public List<Ranked> top(int scope, Order order, int c, Moment moment) {
    List<Ranked> merged = new ArrayList<>();
    for (Shard shard : shards) {
      merged.addAll(shard.top(scope, order, c, moment));
    }
    if (shards.length > 1) {
      merged.sort(videos::bestFirst);
    }
    return merged.subList(0, Math.min(c, merged.size()));
  }

  /** About how much heap the state takes. The same requests always give the same figure. */
  public long memoryBytes() {
    return videos.memoryBytes()
        + totalsBytes()
        + Arrays.stream(shards).mapToLong(Shard::memoryBytes).sum();
  }

  /** The part of {@link #memoryBytes} that is nodes' totals, which no forgetting frees. */
  public long totalsBytes() {
    return (long) totals.size() * Row.bytesOf(total(FLEET).words());
  }

  /** Drops some videos at every node. Totals are unchanged, and later videos take the numbers. */
  public void forget(BitSet dropped) {
    Arrays.stream(shards).forEach(shard -> shard.forget(dropped));
    videos.forget(dropped);
  }

  Shard shardOf(int video) {
    return shards[videos.shardOf(video)];
  }

  Layout perVideo() {
    return perVideo;
  }

  Layout perScope() {
    return perScope;
  }
}
