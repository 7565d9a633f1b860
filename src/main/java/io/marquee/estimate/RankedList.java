package io.marquee.estimate;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Entries of a ranking, in columns: boards hold a million of them, and as objects they would make
 * every pause of the garbage collector longer. Only its maker changes one.
 */
final class RankedList extends AbstractList<Ranked> implements RandomAccess {
  private int[] videos;
  private double[] keys;
  private long[] lastTimes;
  private int size;

  RankedList(int capacity) {
    this(new int[capacity], new double[capacity], new long[capacity], 0);
  }

  private RankedList(int[] videos, double[] keys, long[] lastTimes, int size) {
    this.videos = videos;
    this.keys = keys;
    this.lastTimes = lastTimes;
    this.size = size;
  }

  /** The best {@code count} of two lists that are in order, less some videos of the first. */
  static RankedList merge(
      RankedList one, IntPredicate leftOut, RankedList other, int count, Videos ids) {
    RankedList merged = new RankedList(Math.min(count, one.size + other.size));
    int next = 0;
    for (int i = 0; i < one.size && merged.size < count; i++) {
      if (!leftOut.test(one.videos[i])) {
        while (next < other.size && merged.size < count && other.compare(next, one, i, ids) < 0) {
          merged.append(other, next++);
        }
        if (merged.size < count) {
          merged.append(one, i);
        }
      }
    }
    while (next < other.size && merged.size < count) {
      merged.append(other, next++);
    }
    return merged;
  }

  @Override
  public Ranked get(int index) {
    return new Ranked(video(index), keys[index], lastTimes[index]);
  }

  @Override
  public int size() {
    return size;
  }

  int video(int index) {
    return videos[Objects.checkIndex(index, size)];
  }

  IntList videos() {
    return IntArrayList.wrap(videos, size);
  }

  /** The first so many, or all. It shares this list's columns. */
  RankedList first(int count) {
    return new RankedList(videos, keys, lastTimes, Math.min(count, size));
  }

  /** A copy with no spare room, less some videos. */
  RankedList without(IntPredicate dropped) {
    RankedList kept = new RankedList(size);
    for (int i = 0; i < size; i++) {
      if (!dropped.test(videos[i])) {
        kept.append(this, i);
      }
    }
    return kept;
  }

  void append(int video, double key, long lastTime) {
    if (size == videos.length) {
      videos = Arrays.copyOf(videos, 2 * size + 8);
      keys = Arrays.copyOf(keys, videos.length);
      lastTimes = Arrays.copyOf(lastTimes, videos.length);
    }
    videos[size] = video;
    keys[size] = key;
    lastTimes[size++] = lastTime;
  }

  private void append(RankedList from, int index) {
    append(from.videos[index], from.keys[index], from.lastTimes[index]);
  }

  void sortBestFirst(Videos ids) {
    it.unimi.dsi.fastutil.Arrays.quickSort(0, size, (i, j) -> compare(i, this, j, ids), this::swap);
  }

  /** Keeps the best {@code count}, of more, in no order. Returns the best of the others. */
  Ranked keepBest(int count, Videos ids) {
    SplittableRandom pivots = new SplittableRandom(size);
    for (int low = 0, high = size - 1; low < high; ) {
      swap(pivots.nextInt(low, high + 1), high);
      int place = low;
      for (int i = low; i < high; i++) {
        if (compare(i, this, high, ids) < 0) {
          swap(i, place++);
        }
      }
      swap(place, high);
      low = place <= count ? place + 1 : low;
      high = place >= count ? place - 1 : high;
    }
    Ranked next = get(count);
    size = count;
    return next;
  }

  /** As {@link Videos#bestFirst} does. */
  private int compare(int index, RankedList other, int otherIndex, Videos ids) {
    if (keys[index] != other.keys[otherIndex]) {
      return keys[index] > other.keys[otherIndex] ? -1 : 1;
    }
    int later = Long.compare(other.lastTimes[otherIndex], lastTimes[index]);
    return later != 0 ? later : ids.compareIds(videos[index], other.videos[otherIndex]);
  }

  private void swap(int i, int j) {
    IntArrays.swap(videos, i, j);
    DoubleArrays.swap(keys, i, j);
    LongArrays.swap(lastTimes, i, j);
  }
}
