package io.marquee.simulate.cache;

import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Stage;
import java.util.Arrays;

/** One cache's room, and the tally of what entered and left it. Its policy knows what it holds. */
final class CacheSpace {
  private final int keyCount;
  private final long capacity;

  /** By key; empty if every video weighs one. */
  private final long[] weights;

  /** By key; empty unless the bytes that are written count. */
  private long[] sizes = {};

  private long writtenBytes;
  private long controlRequests;
  private long free;
  private long stored;
  private long cleared;

  CacheSpace(int keyCount, long capacity, long... weights) {
    this.keyCount = keyCount;
    this.capacity = capacity;
    this.weights = weights;
    this.free = capacity;
  }

  static CacheSpace of(Stage stage, int edge, Capacity capacity) {
    int keyCount = stage.edges().keyCount(edge);
    long room = capacity.at(edge);
    if (stage.sampleRate() < 1) {
      room = Math.max(1, Math.round((double) room * stage.sampleRate()));
    }
    boolean ofObjects = stage.trace().transfers() != null;
    long[] sizes = new long[capacity.inBytes() || ofObjects ? keyCount : 0];
    Arrays.setAll(
        sizes, key -> Math.max(1, stage.trace().catalogue().size(stage.edges().video(edge, key))));
    CacheSpace space = new CacheSpace(keyCount, room, capacity.inBytes() ? sizes : new long[0]);
    space.sizes = sizes;
    return space;
  }

  int keyCount() {
    return keyCount;
  }

  long capacity() {
    return capacity;
  }

  boolean inBytes() {
    return weights.length > 0;
  }

  long weight(int key) {
    return inBytes() ? weights[key] : 1;
  }

  /** False for a video that is larger than the whole cache, which is always a miss. */
  boolean canEverHold(int key) {
    return weight(key) <= capacity;
  }

  boolean hasRoomFor(int key) {
    return weight(key) <= free;
  }

  long free() {
    return free;
  }

  void store(int key) {
    free -= weight(key);
    rewrite(key);
  }

  /** Notes that a fresh copy took the place of an old one. */
  void rewrite(int key) {
    stored++;
    writtenBytes += sizes.length > 0 ? sizes[key] : 0;
  }

  void evict(int key) {
    free += weight(key);
    cleared += weight(key);
  }

  /** Notes that so many videos of weight one took the place of as many others. */
  void exchange(int videos) {
    stored += videos;
    cleared += videos;
  }

  /** The videos stored since the last call. */
  long takeStored() {
    long count = stored;
    stored = 0;
    return count;
  }

  void countControlRequest() {
    controlRequests++;
  }

  /** The control requests since the last call. */
  long takeControlRequests() {
    long count = controlRequests;
    controlRequests = 0;
    return count;
  }

  /** The bytes written since the last call. */
  long takeWrittenBytes() {
    long bytes = writtenBytes;
    writtenBytes = 0;
    return bytes;
  }

  /** The room cleared since the last call. */
  long takeCleared() {
    long weight = cleared;
    cleared = 0;
    return weight;
  }
}
