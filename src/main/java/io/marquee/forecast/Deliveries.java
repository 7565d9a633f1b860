package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.estimate.Videos;
import io.marquee.event.CacheStatus;
import io.marquee.event.EventBatch;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** What the edges' logs say was sent, by period: bytes for each video, and hits against misses. */
final class Deliveries {
  /**
   * The bytes of one period by scope and video, and each scope's requests, hits and their bytes.
   */
  private record Sheet(Long2DoubleMap bytes, Int2ObjectMap<double[]> statuses) {}

  private static final int LINES = 0;
  private static final int BYTES = 1;
  private static final int HIT_LINES = 2;
  private static final int HIT_BYTES = 3;

  private final Demand demand;
  private final Calendar calendar;
  private final NavigableMap<Long, Sheet> sheets = new TreeMap<>();

  Deliveries(Demand demand, Calendar calendar) {
    this.demand = demand;
    this.calendar = calendar;
  }

  /** Takes rows that the demand has already recorded. Those folded into a view count here too. */
  void record(EventBatch batch, int from, int to) {
    for (int row = from; row < to; row++) {
      boolean reported = batch.bytes(row) > 0 || batch.cache(row) != CacheStatus.UNKNOWN;
      if (reported && !calendar.isTooLate(batch.time(row))) {
        Sheet sheet = sheetOf(calendar.periodOf(batch.time(row)));
        int video = demand.videos().find(batch.video(row));
        Integer node = demand.findNode(batch.node(row));
        if (node != null) {
          add(sheet, node, video, batch, row);
          add(sheet, Demand.FLEET, video, batch, row);
        }
      }
    }
  }

  /** The bytes logged for each video in a period that is closing. */
  IntToDoubleFunction bytesIn(long period, int scope) {
    Sheet sheet = sheets.get(period);
    return sheet == null ? video -> 0 : video -> sheet.bytes().get(keyOf(scope, video));
  }

  /** Frees the bytes by video of the periods up to one that has been scored. */
  void closeUpTo(long period) {
    sheets
        .headMap(period, true)
        .replaceAll((number, sheet) -> new Sheet(new Long2DoubleOpenHashMap(0), sheet.statuses()));
  }

  List<Scoreboard.EdgeReport> reports(int scope) {
    List<Scoreboard.EdgeReport> reports = new ArrayList<>();
    sheets.forEach(
        (period, sheet) -> {
          double[] sums = sheet.statuses().get(scope);
          if (sums != null) {
            reports.add(
                new Scoreboard.EdgeReport(
                    calendar.startOf(period),
                    new Traffic(sums[LINES], sums[BYTES]),
                    new Traffic(sums[HIT_LINES], sums[HIT_BYTES])));
          }
        });
    return reports;
  }

  void forget(BitSet videos) {
    sheets
        .values()
        .forEach(sheet -> sheet.bytes().keySet().removeIf(key -> videos.get(videoOf(key))));
  }

  void write(Output out) {
    out.putCount(sheets.size());
    sheets.forEach(
        (period, sheet) -> {
          out.putCount(period);
          out.putCount(sheet.bytes().size());
          for (Long2DoubleMap.Entry entry : sheet.bytes().long2DoubleEntrySet()) {
            out.putSigned(entry.getLongKey() >> Integer.SIZE);
            out.putCount(videoOf(entry.getLongKey()));
            out.putDouble(entry.getDoubleValue());
          }
          out.putCount(sheet.statuses().size());
          for (Int2ObjectMap.Entry<double[]> entry : sheet.statuses().int2ObjectEntrySet()) {
            out.putSigned(entry.getIntKey());
            out.putDoubles(entry.getValue());
          }
        });
  }

  void read(Input in, IntUnaryOperator renumbered) {
    for (int sheetsLeft = in.getSize(); sheetsLeft > 0; sheetsLeft--) {
      Sheet sheet = sheetOf(in.getCount());
      for (int left = in.getSize(); left > 0; left--) {
        long key = keyOf((int) in.getSigned(), renumbered.applyAsInt(in.getSize()));
        sheet.bytes().put(key, in.getDouble());
      }
      for (int left = in.getSize(); left > 0; left--) {
        sheet.statuses().put((int) in.getSigned(), in.getDoubles());
      }
    }
  }

  private Sheet sheetOf(long period) {
    Sheet sheet =
        sheets.computeIfAbsent(
            period,
            number -> new Sheet(new Long2DoubleOpenHashMap(), new Int2ObjectOpenHashMap<>()));
    if (sheets.size() > ScoreKeeper.PERIODS_KEPT) {
      sheets.pollFirstEntry();
    }
    return sheet;
  }

  private static void add(Sheet sheet, int scope, int video, EventBatch batch, int row) {
    double bytes = (double) Math.max(0, batch.bytes(row));
    if (bytes > 0 && video != Videos.ABSENT) {
      sheet.bytes().mergeDouble(keyOf(scope, video), bytes, Double::sum);
    }
    if (batch.cache(row) != CacheStatus.UNKNOWN) {
      double[] sums = sheet.statuses().computeIfAbsent(scope, each -> new double[HIT_BYTES + 1]);
      double lines = (double) Math.max(1, batch.count(row));
      sums[LINES] += lines;
      sums[BYTES] += bytes;
      if (batch.cache(row) == CacheStatus.HIT) {
        sums[HIT_LINES] += lines;
        sums[HIT_BYTES] += bytes;
      }
    }
  }

  private static int videoOf(long key) {
    return (int) key;
  }

  private static long keyOf(int scope, int video) {
    return (long) scope << Integer.SIZE | video;
  }
}
