package io.marquee.estimate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.IdTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Numbers the videos and assigns each to a shard by the hash of its id. With one shard the numbers
 * run 0, 1, 2 in order of first sight. Different shards' ids may be interned at the same time.
 */
public final class Videos {
  public static final int ABSENT = IdTable.ABSENT;

  private final IdTable[] tables;

  Videos(int shards) {
    tables = new IdTable[shards];
    Arrays.setAll(tables, shard -> new IdTable());
  }

  private Videos(IdTable[] tables) {
    this.tables = tables;
  }

  /** See {@link IdTable#capture}. */
  Videos capture() {
    IdTable[] captured = new IdTable[tables.length];
    Arrays.setAll(captured, shard -> tables[shard].capture());
    return new Videos(captured);
  }

  public int intern(String id) {
    byte[] text = id.getBytes(UTF_8);
    return intern(text, 0, text.length, IdTable.hash(text, 0, text.length));
  }

  /** The video's number, or {@link #ABSENT}. */
  public int find(String id) {
    byte[] text = id.getBytes(UTF_8);
    int shard = shardOfHash(IdTable.hash(text, 0, text.length));
    int index = tables[shard].find(id);
    return index == ABSENT ? ABSENT : numberOf(shard, index);
  }

  public String id(int video) {
    return tables[shardOf(video)].id(indexInShard(video));
  }

  /** Orders a ranking: the higher key, then the more recent request, then the smaller id. */
  public int bestFirst(Ranked left, Ranked right) {
    if (left.key() != right.key()) {
      return left.key() > right.key() ? -1 : 1;
    }
    if (left.lastTime() != right.lastTime()) {
      return Long.compare(right.lastTime(), left.lastTime());
    }
    return compareIds(left.video(), right.video());
  }

  int compareIds(int left, int right) {
    return tables[shardOf(left)].compare(
        indexInShard(left), tables[shardOf(right)], indexInShard(right));
  }

  private int intern(byte[] text, int start, int end, long hash) {
    int shard = shardOfHash(hash);
    return numberOf(shard, tables[shard].intern(text, start, end, hash));
  }

  /** A shard's ids, by their index in it. */
  IdTable tableOf(int shard) {
    return tables[shard];
  }

  void forget(BitSet videos) {
    IntStream.range(0, tables.length)
        .parallel()
        .forEach(shard -> tables[shard].forget(index -> videos.get(numberOf(shard, index))));
  }

  long memoryBytes() {
    long bytes = 0;
    for (IdTable table : tables) {
      bytes += table.memoryBytes();
    }
    return bytes;
  }

  long hashOf(int video) {
    return tables[shardOf(video)].hashOf(indexInShard(video));
  }

  int shardOfHash(long hash) {
    return (int) (((hash >>> Integer.SIZE) * tables.length) >>> Integer.SIZE);
  }

  int shardOf(int video) {
    return video % tables.length;
  }

  int numberOf(int shard, int index) {
    return index * tables.length + shard;
  }

  int indexInShard(int video) {
    return video / tables.length;
  }
}
