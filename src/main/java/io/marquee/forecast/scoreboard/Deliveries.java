package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.estimate.Videos;
import io.marquee.event.CacheStatus;
import io.marquee.event.EventBatch;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * What the rows do not hold of each period: the bytes that the edges' logs say were sent, their
 * hits and misses, and the views of videos that a node has stopped tracking. Thread-safe.
 */
public final class Deliveries {
  /** The log lines of one period that had a cache status, and the hits among them. */
  public record Report(long period, double lines, double bytes, double hitLines, double hitBytes) {}

  /** What is kept of a period until it has been scored. */
  public static final class ByVideo {
    private final VideoSums bytes;
    private final VideoSums untrackedViews;

    private ByVideo() {
      this(new VideoSums(), new VideoSums());
    }

    private ByVideo(VideoSums bytes, VideoSums untrackedViews) {
      this.bytes = bytes;
      this.untrackedViews = untrackedViews;
    }

    Int2DoubleMap bytesAt(int scope) {
      return bytes.at(scope);
    }

    Int2DoubleMap untrackedViewsAt(int scope) {
      return untrackedViews.at(scope);
    }
  }

  private record Period(ByVideo byVideo, Int2ObjectMap<double[]> statuses) {}

  private static final int LINES = 0;
  private static final int BYTES = 1;
  private static final int HIT_LINES = 2;
  private static final int HIT_BYTES = 3;

  private final NavigableMap<Long, Period> periods = new TreeMap<>();

  public static boolean isReported(EventBatch batch, int row) {
    return batch.bytes(row) > 0 || batch.cache(row) != CacheStatus.UNKNOWN;
  }

  /** Takes a row, though it may have been folded into a view. The video may be absent. */
  public synchronized void add(long period, int node, int video, EventBatch batch, int row) {
    Period sums = periodOf(period);
    add(sums, node, video, batch, row);
    add(sums, Demand.FLEET, video, batch, row);
  }

  private static void add(Period period, int scope, int video, EventBatch batch, int row) {
    double bytes = (double) Math.max(0, batch.bytes(row));
    if (bytes > 0 && video != Videos.ABSENT) {
      period.byVideo().bytes.add(scope, video, bytes);
    }
    if (batch.cache(row) != CacheStatus.UNKNOWN) {
      double[] sums = period.statuses().computeIfAbsent(scope, each -> new double[HIT_BYTES + 1]);
      double lines = (double) Math.max(1, batch.count(row));
      sums[LINES] += lines;
      sums[BYTES] += bytes;
      if (batch.cache(row) == CacheStatus.HIT) {
        sums[HIT_LINES] += lines;
        sums[HIT_BYTES] += bytes;
      }
    }
  }

  public synchronized void addUntracked(long period, int node, int video, long views) {
    periodOf(period).byVideo().untrackedViews.add(node, video, (double) views);
  }

  /** Hands over a period's sums by video, and frees those of any earlier one. */
  public synchronized ByVideo close(long period) {
    Period closing = periods.get(period);
    periods
        .headMap(period, true)
        .replaceAll((number, old) -> new Period(new ByVideo(), old.statuses()));
    return closing == null ? new ByVideo() : closing.byVideo();
  }

  /** Oldest first. */
  public synchronized List<Report> reports(int scope) {
    List<Report> reports = new ArrayList<>();
    periods.forEach(
        (number, period) -> {
          double[] sums = period.statuses().get(scope);
          if (sums != null) {
            reports.add(
                new Report(number, sums[LINES], sums[BYTES], sums[HIT_LINES], sums[HIT_BYTES]));
          }
        });
    return reports;
  }

  public synchronized void forget(BitSet videos) {
    for (Period period : periods.values()) {
      period.byVideo().bytes.forget(videos);
      period.byVideo().untrackedViews.forget(videos);
    }
  }

  public synchronized Deliveries copy() {
    Deliveries copy = new Deliveries();
    periods.forEach(
        (number, period) -> {
          Int2ObjectMap<double[]> statuses = new Int2ObjectOpenHashMap<>(period.statuses());
          statuses.replaceAll((scope, sums) -> sums.clone());
          ByVideo old = period.byVideo();
          copy.periods.put(
              number,
              new Period(new ByVideo(old.bytes.copy(), old.untrackedViews.copy()), statuses));
        });
    return copy;
  }

  public synchronized void write(Output out) {
    out.putCount(periods.size());
    periods.forEach(
        (number, period) -> {
          out.putCount(number);
          period.byVideo().bytes.write(out);
          out.putCount(period.statuses().size());
          for (Int2ObjectMap.Entry<double[]> entry : period.statuses().int2ObjectEntrySet()) {
            out.putSigned(entry.getIntKey());
            out.putDoubles(entry.getValue());
          }
        });
  }

  public synchronized void read(Input in, IntUnaryOperator renumbered) {
    for (int periodsLeft = in.getSize(); periodsLeft > 0; periodsLeft--) {
      Period period = periodOf(in.getCount());
      period.byVideo().bytes.read(in, renumbered);
      for (int left = in.getSize(); left > 0; left--) {
        period.statuses().put((int) in.getSigned(), in.getDoubles());
      }
    }
  }

  public synchronized void writeUntracked(Output out) {
    periods.values().forEach(period -> period.byVideo().untrackedViews.write(out));
  }

  /** Follows {@link #read}. */
  public synchronized void readUntracked(Input in, IntUnaryOperator renumbered) {
    periods.values().forEach(period -> period.byVideo().untrackedViews.read(in, renumbered));
  }

  private Period periodOf(long number) {
    Period period =
        periods.computeIfAbsent(
            number, each -> new Period(new ByVideo(), new Int2ObjectOpenHashMap<>()));
    if (periods.size() > ScoreHistory.PERIODS_KEPT) {
      periods.pollFirstEntry();
    }
    return period;
  }
}
