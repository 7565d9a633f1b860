package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What the top C of one ranking served, for every C. Only the ranks that served any are kept. */
public final class HitsByRank {
  static final HitsByRank NONE = new HitsByRank(new double[0], new double[0]);

  private final int[] ranks;
  private final float[] views;

  /** Empty if no bytes are known. */
  private final float[] bytes;

  /** Takes the traffic of each rank, the first rank first. */
  HitsByRank(double[] viewsByRank, double[] bytesByRank) {
    ranks =
        IntStream.range(0, viewsByRank.length)
            .filter(rank -> viewsByRank[rank] > 0 || bytesByRank[rank] > 0)
            .toArray();
    views = new float[ranks.length];
    bytes = new float[Arrays.stream(bytesByRank).anyMatch(each -> each > 0) ? ranks.length : 0];
    for (int i = 0; i < ranks.length; i++) {
      views[i] = (float) viewsByRank[ranks[i]];
      if (bytes.length > 0) {
        bytes[i] = (float) bytesByRank[ranks[i]];
      }
    }
  }

  public double viewsOfTop(int c) {
    return sumOfTop(views, c);
  }

  public double bytesOfTop(int c) {
    return sumOfTop(bytes, c);
  }

  /** How many ranks there are, down to the last that served any. */
  int length() {
    return ranks.length == 0 ? 0 : ranks[ranks.length - 1] + 1;
  }

  double viewsAt(int rank) {
    return valueAt(views, rank);
  }

  double bytesAt(int rank) {
    return valueAt(bytes, rank);
  }

  void write(Output out) {
    out.putCount(ranks.length);
    for (int i = 0; i < ranks.length; i++) {
      out.putCount(ranks[i] - (i == 0 ? 0 : ranks[i - 1] + 1));
      out.putCount((long) views[i]);
      out.putCount(bytes.length == 0 ? 0 : (long) bytes[i]);
    }
  }

  static HitsByRank read(Input in) {
    DoubleList views = new DoubleArrayList();
    DoubleList bytes = new DoubleArrayList();
    for (int left = in.getSize(); left > 0; left--) {
      views.size(views.size() + in.getSize());
      bytes.size(views.size());
      views.add((double) in.getCount());
      bytes.add((double) in.getCount());
    }
    return new HitsByRank(views.toDoubleArray(), bytes.toDoubleArray());
  }

  private double sumOfTop(float[] values, int c) {
    double sum = 0;
    for (int i = 0; i < values.length && ranks[i] < c; i++) {
      sum += values[i];
    }
    return sum;
  }

  private double valueAt(float[] values, int rank) {
    int place = Arrays.binarySearch(ranks, rank);
    return place < 0 || values.length == 0 ? 0 : values[place];
  }
}
