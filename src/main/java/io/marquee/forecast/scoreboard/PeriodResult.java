package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How one scope's rankings did in a period.
 *
 * @param byEstimator with the ranking by views in hindsight, as {@link #BEST}
 * @param mostBytes the ranking by bytes in hindsight
 */
public record PeriodResult(
    double views,
    double bytes,
    Map<String, HitsByRank> byEstimator,
    HitsByRank mostBytes,
    MergeKeys mergeKeys) {

  public static final String BEST = "best";

  /** Hits are held as floats. */
  private static final double ROUNDING = 1e-6;

  /** One rank of one partition's ranking. One in hindsight goes by its value, others by the key. */
  private record Entry(double value, long mergeKey, double views, double bytes) {}

  /** The result of all partitions together, down to rank {@code depth}. */
  public static PeriodResult merge(List<PeriodResult> parts, int depth) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Map<String, List<Entry>> byEstimator = new LinkedHashMap<>();
    List<Entry> mostBytes = new ArrayList<>();
    double views = 0;
    double bytes = 0;
    for (PeriodResult part : parts) {
      views += part.views;
      bytes += part.bytes;
      addEntries(mostBytes, part.mostBytes, null, part.mostBytes::bytesAt);
      part.byEstimator.forEach(
          (name, hits) ->
              addEntries(
                  byEstimator.computeIfAbsent(name, each -> new ArrayList<>()),
                  hits,
                  part.mergeKeys.byEstimator().get(name),
                  hits::viewsAt));
    }
    Map<String, HitsByRank> merged = new LinkedHashMap<>();
    byEstimator.forEach((name, entries) -> merged.put(name, best(entries, depth)));
    return new PeriodResult(views, bytes, merged, best(mostBytes, depth), MergeKeys.none());
  }

  /** Where the ranking in hindsight ends, if it ends before the period's views do. */
  OptionalInt cutAt() {
    HitsByRank best = Objects.requireNonNull(byEstimator.get(BEST));
    return best.viewsOfTop(Integer.MAX_VALUE) < views * (1 - ROUNDING)
        ? OptionalInt.of(best.length())
        : OptionalInt.empty();
  }

  public void write(Output out, boolean withMergeKeys) {
    out.putDouble(views);
    out.putDouble(bytes);
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, hits) -> {
          out.putText(name);
          hits.write(out);
        });
    mostBytes.write(out);
    if (withMergeKeys) {
      mergeKeys.write(out);
    }
  }

  public static PeriodResult read(Input in, boolean withMergeKeys) {
    double views = in.getDouble();
    double bytes = in.getDouble();
    Map<String, HitsByRank> byEstimator = new LinkedHashMap<>();
    for (int left = in.getSize(); left > 0; left--) {
      byEstimator.put(in.getText(), HitsByRank.read(in));
    }
    HitsByRank mostBytes = HitsByRank.read(in);
    return new PeriodResult(
        views,
        bytes,
        byEstimator,
        mostBytes,
        withMergeKeys ? MergeKeys.read(in) : MergeKeys.none());
  }

  private static void addEntries(
      List<Entry> entries, HitsByRank hits, long @Nullable [] keys, IntToDoubleFunction hindsight) {
    for (int rank = 0; rank < (keys == null ? hits.length() : keys.length); rank++) {
      entries.add(
          new Entry(
              keys == null ? hindsight.applyAsDouble(rank) : 0,
              keys == null ? 0 : keys[rank],
              hits.viewsAt(rank),
              hits.bytesAt(rank)));
    }
  }

  private static HitsByRank best(List<Entry> entries, int depth) {
    Comparator<Entry> order =
        Comparator.comparingDouble(Entry::value).thenComparingLong(Entry::mergeKey);
    List<Entry> best = entries.stream().sorted(order.reversed()).limit(depth).toList();
    return new HitsByRank(
        best.stream().mapToDouble(Entry::views).toArray(),
        best.stream().mapToDouble(Entry::bytes).toArray());
  }
}
