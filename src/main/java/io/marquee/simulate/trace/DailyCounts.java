package io.marquee.simulate.trace;

import io.marquee.event.Micros;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Random;

/** Moves between single requests and counts by day. */
public final class DailyCounts {
  /** One video's days with a row, numbered from 1970 in rising order, and its requests on each. */
  public record History(long[] days, long[] counts) {
    public long total() {
      return Arrays.stream(counts).sum();
    }

    public long peak() {
      return Arrays.stream(counts).max().orElse(0);
    }
  }

  private static final int SECONDS_PER_DAY = 86_400;

  private DailyCounts() {}

  /** Each video's history over all nodes, by its number. */
  public static History[] byVideo(Trace trace) {
    int videos = trace.catalogue().count();
    LongArrayList[] days = new LongArrayList[videos];
    LongArrayList[] counts = new LongArrayList[videos];
    Arrays.setAll(days, video -> new LongArrayList());
    Arrays.setAll(counts, video -> new LongArrayList());
    for (int row = 0; row < trace.rows(); row++) {
      int video = trace.video(row);
      long day = trace.time(row) / Micros.DAY;
      if (days[video].isEmpty() || days[video].topLong() != day) {
        days[video].add(day);
        counts[video].add(0);
      }
      counts[video].push(counts[video].popLong() + trace.count(row));
    }
    History[] histories = new History[videos];
    Arrays.setAll(histories, v -> new History(days[v].toLongArray(), counts[v].toLongArray()));
    return histories;
  }

  /**
   * Turns daily counts into single requests, in a seeded random order and evenly spaced over their
   * day. Back to back, all but the first of a row's requests would hit in any on-demand cache.
   */
  public static Trace spread(Trace daily, long seed, MemoryBudget memory, Progress progress) {
    TraceBuilder spread = new TraceBuilder((double) daily.requests(0, daily.rows()), memory);
    Random random = new Random(seed);
    int from = 0;
    while (from < daily.rows()) {
      progress.update("spreading daily counts", (double) from / daily.rows());
      long midnight = daily.time(from);
      int to = daily.rowAt(midnight + Micros.DAY);
      int[] rows = new int[(int) daily.requests(from, to)];
      int filled = 0;
      for (int row = from; row < to; row++) {
        Arrays.fill(rows, filled, filled + (int) daily.count(row), row);
        filled += (int) daily.count(row);
      }
      IntArrays.shuffle(rows, random);
      for (int i = 0; i < rows.length; i++) {
        long time = midnight + (long) i * SECONDS_PER_DAY / rows.length * Micros.SECOND;
        spread.add(time, daily.video(rows[i]), daily.node(rows[i]), 1);
      }
      from = to;
    }
    return spread.build(daily.catalogue(), daily.nodeNames());
  }
}
