package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** What the top C of one ranking served, for every C. Only the ranks that served any are kept. */
final class Earnings {
  private final int[] ranks;
  private final float[] views;

  /** Empty if no bytes are known. */
  private final float[] bytes;

  /** Takes the traffic of each rank, the first rank first. */
  Earnings(List<Traffic> byRank) {
    int[] earning = new int[byRank.size()];
    int count = 0;
    boolean anyBytes = false;
    for (int rank = 0; rank < byRank.size(); rank++) {
      Traffic traffic = byRank.get(rank);
      anyBytes |= traffic.bytes() > 0;
      if (traffic.views() > 0 || traffic.bytes() > 0) {
        earning[count++] = rank;
      }
    }
    ranks = Arrays.copyOf(earning, count);
    views = new float[count];
    bytes = new float[anyBytes ? count : 0];
    for (int i = 0; i < count; i++) {
      views[i] = (float) byRank.get(ranks[i]).views();
      if (anyBytes) {
        bytes[i] = (float) byRank.get(ranks[i]).bytes();
      }
    }
  }

  Traffic ofTop(int c) {
    double viewSum = 0;
    double byteSum = 0;
    for (int i = 0; i < ranks.length && ranks[i] < c; i++) {
      viewSum += views[i];
      byteSum += bytes.length == 0 ? 0 : bytes[i];
    }
    return new Traffic(viewSum, byteSum);
  }

  /** The traffic of each rank, for at least {@code count} of them. */
  List<Traffic> byRank(int count) {
    int length = Math.max(count, ranks.length == 0 ? 0 : ranks[ranks.length - 1] + 1);
    List<Traffic> byRank = new ArrayList<>(Collections.nCopies(length, Traffic.NONE));
    for (int i = 0; i < ranks.length; i++) {
      byRank.set(ranks[i], new Traffic(views[i], bytes.length == 0 ? 0 : bytes[i]));
    }
    return byRank;
  }

  void write(Output out) {
    out.putCount(ranks.length);
    for (int i = 0; i < ranks.length; i++) {
      out.putCount(ranks[i] - (i == 0 ? 0 : ranks[i - 1] + 1));
      out.putCount((long) views[i]);
      out.putCount(bytes.length == 0 ? 0 : (long) bytes[i]);
    }
  }

  static Earnings read(Input in) {
    List<Traffic> byRank = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      byRank.addAll(Collections.nCopies(in.getSize(), Traffic.NONE));
      byRank.add(new Traffic((double) in.getCount(), (double) in.getCount()));
    }
    return new Earnings(byRank);
  }
}
