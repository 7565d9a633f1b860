package io.marquee.estimate;

import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The requests for every video at every node, sharded by video. A ranking is an exact merge of the
 * shards' rankings, so their number changes no answer. It is for one thread at a time; other
 * threads read a {@link #capture}.
 *
 * <p>Wherever a method takes a {@code scope}, that is a node's number or {@link #FLEET}.
 */
public final class Demand {
  public static final int FLEET = -1;

  /** About 40 MB of rankings are kept ready, and more as the state grows. */
  private static final int BOARD_ENTRIES = 2_000_000;

  /** Of a row: its header, its place in a table and a log, and its share of an id. */
  private static final int MOST_OVERHEAD_BYTES = 48;

  private static final double STANDARD_DEVIATIONS = 6;
  private static final int SPARE_RANKS = 4;

  private final Layout perVideo;
  private final Captures captures;
  private final boolean captured;
  private final IdTable nodes;
  private final Videos videos;
  private final Shard[] shards;
  private final Totals totals;
  private NodeBound nodeBound = NodeBound.NONE;
  private NodeBound.Listener dropListener = (node, video, row) -> {};

  /**
   * Makes an empty state. Neither layout may change afterwards.
   *
   * @param perVideo the rows of each video
   * @param perScope the one row of each scope that sees all its requests, whatever the video
   */
  public Demand(Layout perVideo, Layout perScope, int shardCount) {
    this.perVideo = perVideo;
    this.captures = new Captures();
    this.captured = false;
    this.nodes = new IdTable();
    this.videos = new Videos(shardCount);
    this.shards = new Shard[shardCount];
    Arrays.setAll(
        shards, shard -> new Shard(perVideo, videos, shard, captures, BOARD_ENTRIES / shardCount));
    this.totals = new Totals(perScope, captures);
  }

  private Demand(Demand live) {
    this.perVideo = live.perVideo;
    this.captures = live.captures;
    this.captured = true;
    this.nodes = live.nodes.capture();
    this.videos = live.videos.capture();
    this.shards = new Shard[live.shards.length];
    Arrays.setAll(shards, shard -> new Shard(live.shards[shard], videos));
    this.totals = live.totals.capture();
  }

  /** How many of the best {@code c} videos may hash to one of some parts, bar once in 10^8. */
  public static int mostInOneOf(int parts, int c) {
    double mean = (double) c / parts;
    return (int) Math.min(c, Math.ceil(mean + STANDARD_DEVIATIONS * Math.sqrt(mean)) + SPARE_RANKS);
  }

  /**
   * The state as it is now, in constant time.
   *
   * @param lasting whether it is for long work, which {@link #retainedBytes} should count
   */
  public CapturedDemand capture(boolean lasting) {
    requireLive();
    return new CapturedDemand(new Demand(this), captures, captures.open(lasting));
  }

  /** At most how much heap lasting captures hold beside the state. Thread-safe. */
  public long retainedBytes() {
    return captures.retainedBytes();
  }

  /** Waits, for a time, until enough lasting captures have closed. Thread-safe. */
  public void awaitRetainedWithin(long bytes, Duration patience) throws InterruptedException {
    captures.awaitRetainedWithin(bytes, patience);
  }

  /** Brings each node within a bound, and keeps it there. The fleet's rows are not affected. */
  public void boundNodes(NodeBound bound, NodeBound.Listener listener) {
    nodeBound = bound;
    dropListener = listener;
    for (int node = 0; node < nodeCount(); node++) {
      if (videoCount(node) > bound.videos()) {
        trim(node);
      }
    }
  }

  public Videos videos() {
    return videos;
  }

  /** The node's number; they run 0, 1, 2 in order of first sight. */
  public int internNode(String name) {
    requireLive();
    int node = nodes.intern(name);
    if (totals.nodeCount() < nodes.size()) {
      totals.addScope();
      Arrays.stream(shards).forEach(shard -> shard.addNode(node));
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
    requireLive();
    long before = totals.add(node, time, count);
    totals.settle(FLEET);
    totals.settle(node);
    shardOf(video).record(node, videos.indexInShard(video), time, count);
    if (nodeBound.isCheckDue(before, count)) {
      trim(node);
    }
  }

  /** Takes the rows of a batch from {@code from} up to {@code to}. */
  public void record(EventBatch batch, int from, int to) {
    List<ShardFeed.Slice> unfed = new ArrayList<>();
    addToTotals(batch, from, to, unfed, 0);
    ShardFeed.record(shards, videos, unfed);
  }

  /** Takes some whole batches, in order. Together they may be worth sharing among threads. */
  public void recordAll(List<EventBatch> batches) {
    List<ShardFeed.Slice> unfed = new ArrayList<>();
    int earlierRows = 0;
    for (EventBatch batch : batches) {
      addToTotals(batch, 0, batch.size(), unfed, earlierRows);
      earlierRows += batch.size();
    }
    ShardFeed.record(shards, videos, unfed);
  }

  /** Leaves the rows in {@code unfed} for the shards, until a node may have to be trimmed. */
  private void addToTotals(
      EventBatch batch, int from, int to, List<ShardFeed.Slice> unfed, int earlierRows) {
    requireLive();
    int[] nodeNumbers = new int[batch.nodes().size()];
    Arrays.fill(nodeNumbers, IdTable.ABSENT);
    int start = from;
    for (int row = from; row < to; row++) {
      long count = batch.count(row);
      if (count > 0) {
        int index = batch.nodeIndex(row);
        if (nodeNumbers[index] == IdTable.ABSENT) {
          nodeNumbers[index] = internNode(batch.node(row));
        }
        int node = nodeNumbers[index];
        if (nodeBound.isCheckDue(totals.add(node, batch.time(row), count), count)
            && nodeBound.excessOf(videoCount(node) + earlierRows + row + 1 - start) > 0) {
          unfed.add(ShardFeed.Slice.of(batch, start, row + 1, nodeNumbers));
          ShardFeed.record(shards, videos, unfed);
          unfed.clear();
          start = row + 1;
          trim(node);
        }
      }
    }
    totals.settle(FLEET);
    for (int node : nodeNumbers) {
      totals.settle(node == IdTable.ABSENT ? FLEET : node);
    }
    unfed.add(ShardFeed.Slice.of(batch, start, to, nodeNumbers));
  }

  private void trim(int node) {
    int excess = nodeBound.excessOf(videoCount(node));
    if (excess > 0) {
      IntSet coldest = new IntOpenHashSet(Coldest.in(this, node, excess));
      coldest.forEach(
          video -> dropListener.dropping(node, video, Objects.requireNonNull(row(node, video))));
      Arrays.stream(shards).forEach(shard -> shard.dropAtNode(node, coldest::contains));
    }
  }

  private void requireLive() {
    if (captured) {
      throw new IllegalStateException("a capture cannot be changed");
    }
  }

  /** All the requests of a scope, as if they were for one video. Later ones may not show in it. */
  public Row total(int scope) {
    return totals.of(scope);
  }

  /** A video's row, or null if the scope tracks none for it. */
  public @Nullable Row row(int scope, int video) {
    long[] words = shardOf(video).rows(scope).get(videos.indexInShard(video));
    return words == RowTable.NONE ? null : new Row(perVideo, words);
  }

  /** Visits every video of a scope, with its row, in no particular order. */
  public void forEachRow(int scope, ObjIntConsumer<Row> action) {
    for (Shard shard : shards) {
      shard
          .reader(scope)
          .forEachRow((row, video) -> action.accept(new Row(perVideo, row.words()), video));
    }
  }

  /** How many videos a scope tracks. */
  public int videoCount(int scope) {
    int count = 0;
    for (Shard shard : shards) {
      count += shard.rows(scope).size();
    }
    return count;
  }

  /** The moment {@code now}, which must not precede any request seen. */
  public Moment at(long now) {
    return new Moment(now, total(FLEET).firstTime());
  }

  /** The best {@code c} videos of a scope, best first. */
  public List<Ranked> top(int scope, Order order, int c, Moment moment) {
    return tops(scope, List.of(order), c, moment).get(0);
  }

  /** The same for each of some different orders, which is quicker than one by one. */
  public List<List<Ranked>> tops(int scope, List<? extends Order> orders, int c, Moment moment) {
    int depth = mostInOneOf(shards.length, c);
    List<List<RankedList>> byShard = new ArrayList<>();
    for (Shard shard : shards) {
      byShard.add(shard.tops(scope, orders, depth, moment));
    }
    List<List<Ranked>> tops = new ArrayList<>();
    for (int i = 0; i < orders.size(); i++) {
      RankedList[] parts = new RankedList[shards.length];
      for (int shard = 0; shard < parts.length; shard++) {
        parts[shard] = byShard.get(shard).get(i);
      }
      RankedList merged = merge(parts, c);
      for (int shard = 0; depth < c && shard < parts.length; shard++) {
        // A shard whose last entry has made the top may have more that belong there.
        if (parts[shard].size() == depth
            && (merged.size() < c
                || videos.bestFirst(parts[shard].get(depth - 1), merged.get(c - 1)) < 0)) {
          parts[shard] = shards[shard].tops(scope, orders.subList(i, i + 1), c, moment).get(0);
          merged = merge(parts, c);
        }
      }
      tops.add(merged);
    }
    return tops;
  }

  private RankedList merge(RankedList[] parts, int c) {
    RankedList merged = parts[0];
    for (int i = 1; i < parts.length; i++) {
      merged = RankedList.merge(merged, video -> false, parts[i], c, videos);
    }
    return merged;
  }

  /** About how much heap the state takes. The same requests always give the same figure. */
  public long memoryBytes() {
    long bytes = videos.memoryBytes() + totalsBytes();
    for (Shard shard : shards) {
      bytes += shard.memoryBytes();
    }
    return bytes;
  }

  /** The part of {@link #memoryBytes} that is nodes' totals, which no forgetting frees. */
  public long totalsBytes() {
    return totals.memoryBytes();
  }

  /** The most that a batch for known nodes can add to {@link #memoryBytes}: two rows an event. */
  public long mostBytesAddedBy(EventBatch batch) {
    return batch.videoStart(batch.size())
        + 2L * batch.size() * (perVideo.mostWords() * Long.BYTES + MOST_OVERHEAD_BYTES);
  }

  /** Drops some videos at every node. Totals are unchanged, and later videos take the numbers. */
  public void forget(BitSet dropped) {
    requireLive();
    Arrays.stream(shards).parallel().forEach(shard -> shard.forget(nodeCount(), dropped::get));
    videos.forget(dropped);
  }

  Shard shardOf(int video) {
    return shards[videos.shardOf(video)];
  }

  Layout perVideo() {
    return perVideo;
  }

  Totals totals() {
    return totals;
  }
}
