package io.marquee.simulate.replay;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Keys with scores, lowest first; of equal scores, the lowest stamp.
 *
 * <p>It is a binary heap in parallel arrays, with each key's place kept beside it, so any key can
 * be re-scored in logarithmic time. It takes four bytes a possible key, and sixteen a member.
 */
public final class ScoreHeap {
  private static final int FIRST_LENGTH = 16;

  /** By key: its place in the heap plus one, or zero. */
  private final int[] places;

  private int[] keys = new int[FIRST_LENGTH];
  private int[] stamps = new int[FIRST_LENGTH];
  private double[] scores = new double[FIRST_LENGTH];
  private int size;

  /** Takes keys from zero up to {@code keyCount}. */
  public ScoreHeap(int keyCount) {
    places = new int[keyCount];
  }

  /** The keys of the {@code count} highest scores, highest first, leaving out minus infinity. */
  public static int[] top(int keyCount, int count, IntToDoubleFunction score) {
    ScoreHeap best = new ScoreHeap(keyCount);
    for (int key = 0; key < keyCount; key++) {
      double value = score.applyAsDouble(key);
      if (value > (best.size < count ? Double.NEGATIVE_INFINITY : best.lowestScore())) {
        if (best.size == count) {
          best.removeLowest();
        }
        best.put(key, value, -key);
      }
    }
    int[] top = new int[best.size];
    for (int rank = top.length - 1; rank >= 0; rank--) {
      top[rank] = best.removeLowest();
    }
    return top;
  }

  public int size() {
    return size;
  }

  public boolean contains(int key) {
    return places[key] != 0;
  }

  public int lowest() {
    return keys[0];
  }

  public double lowestScore() {
    return scores[0];
  }

  public int lowestStamp() {
    return stamps[0];
  }

  /** Adds a key, or moves one that is there. */
  public void put(int key, double score, int stamp) {
    if (!contains(key) && size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      stamps = Arrays.copyOf(stamps, 2 * size);
      scores = Arrays.copyOf(scores, 2 * size);
    }
    int place = contains(key) ? places[key] - 1 : size++;
    while (place > 0 && !precedes((place - 1) / 2, score, stamp)) {
      move((place - 1) / 2, place);
      place = (place - 1) / 2;
    }
    sink(place, key, score, stamp);
  }

  public int removeLowest() {
    int lowest = keys[0];
    size--;
    sink(0, keys[size], scores[size], stamps[size]);
    places[lowest] = 0;
    return lowest;
  }

  /** Scores every key anew, in linear time. */
  public void rescore(IntToDoubleFunction score) {
    for (int place = size - 1; place >= 0; place--) {
      sink(place, keys[place], score.applyAsDouble(keys[place]), stamps[place]);
    }
  }

  private void sink(int from, int key, double score, int stamp) {
    int place = from;
    for (int child = 2 * place + 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && precedes(child + 1, scores[child], stamps[child])) {
        child++;
      }
      if (!precedes(child, score, stamp)) {
        break;
      }
      move(child, place);
      place = child;
    }
    set(place, key, score, stamp);
  }

  private boolean precedes(int place, double score, int stamp) {
    return scores[place] < score || (scores[place] == score && stamps[place] < stamp);
  }

  private void move(int from, int to) {
    set(to, keys[from], scores[from], stamps[from]);
  }

  private void set(int place, int key, double score, int stamp) {
    keys[place] = key;
    scores[place] = score;
    stamps[place] = stamp;
    places[key] = place + 1;
  }
}
