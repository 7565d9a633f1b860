package io.marquee.estimate;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.SplittableRandom;

/** Finds a value of some rank in linear time. */
public final class Quickselect {
  private Quickselect() {}

  /** The {@code rank}th largest, from 1. It reorders the values. */
  public static double largest(double[] values, int rank) {
    SplittableRandom pivots = new SplittableRandom(values.length);
    int wanted = rank - 1;
    for (int low = 0, high = values.length - 1; low < high; ) {
      double pivot = values[pivots.nextInt(low, high + 1)];
      int left = low;
      int right = high;
      while (left <= right) {
        while (values[left] > pivot) {
          left++;
        }
        while (values[right] < pivot) {
          right--;
        }
        if (left <= right) {
          DoubleArrays.swap(values, left++, right--);
        }
      }
      low = wanted > right ? left : low;
      high = wanted < left ? right : high;
    }
    return values[wanted];
  }
}
