package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/**
 * The rankings of the periods that are open, and the results of those that have closed. Immutable,
 * so each step can run on any thread.
 */
public final class ScoreHistory {
  public static final int PERIODS_KEPT = 48;
  public static final ScoreHistory EMPTY = new ScoreHistory(Map.of(), Map.of(), Map.of());

  private final Map<Long, List<OpeningRanks>> open;
  private final NavigableMap<Long, Int2ObjectMap<PeriodResult>> closed;

  /** The depth of each period that was ranked in an earlier run, and less deeply than now. */
  private final Map<Long, Integer> shallow;

  private ScoreHistory(
      Map<Long, List<OpeningRanks>> open,
      Map<Long, Int2ObjectMap<PeriodResult>> closed,
      Map<Long, Integer> shallow) {
    this.open = new TreeMap<>(open);
    this.closed = new TreeMap<>(closed);
    this.shallow = new TreeMap<>(shallow);
  }

  public Set<Long> openPeriods() {
    return Set.copyOf(open.keySet());
  }

  public ScoreHistory opened(long period, List<OpeningRanks> ranks) {
    ScoreHistory next = copy();
    next.open.put(period, ranks);
    return next;
  }

  public ScoreHistory closed(Scorer scorer) {
    ScoreHistory next = copy();
    List<OpeningRanks> ranks = next.open.remove(scorer.period());
    if (ranks != null) {
      Int2ObjectMap<PeriodResult> results = new Int2ObjectOpenHashMap<>();
      ranks.forEach(each -> results.put(each.scope(), scorer.score(each)));
      next.closed.put(scorer.period(), results);
      if (next.closed.size() > PERIODS_KEPT) {
        next.shallow.remove(next.closed.pollFirstEntry().getKey());
      }
    }
    return next;
  }

  public ScoreHistory without(BitSet videos) {
    ScoreHistory next = copy();
    next.open.replaceAll(
        (period, ranks) -> ranks.stream().map(each -> each.without(videos)).toList());
    return next;
  }

  /** A scope's closed periods that were ranked at least so deep, oldest first. */
  public Map<Long, PeriodResult> resultsOf(int scope, int depth) {
    Map<Long, PeriodResult> results = new LinkedHashMap<>();
    closed.forEach(
        (period, byScope) -> {
          PeriodResult result = byScope.get(scope);
          if (result != null && shallow.getOrDefault(period, depth) >= depth) {
            results.put(period, result);
          }
        });
    return results;
  }

  public void write(Output out, boolean withMergeKeys) {
    out.putCount(open.size());
    open.forEach(
        (period, ranks) -> {
          out.putCount(period);
          out.putCount(ranks.size());
          ranks.forEach(each -> each.write(out, withMergeKeys));
        });
    out.putCount(closed.size());
    closed.forEach(
        (period, byScope) -> {
          out.putCount(period);
          out.putCount(byScope.size());
          for (Int2ObjectMap.Entry<PeriodResult> entry : byScope.int2ObjectEntrySet()) {
            out.putSigned(entry.getIntKey());
            entry.getValue().write(out, withMergeKeys);
          }
        });
  }

  public static ScoreHistory read(Input in, IntUnaryOperator renumbered, boolean withMergeKeys) {
    ScoreHistory read = EMPTY.copy();
    for (int periodsLeft = in.getSize(); periodsLeft > 0; periodsLeft--) {
      List<OpeningRanks> ranks = new ArrayList<>();
      read.open.put(in.getCount(), ranks);
      for (int left = in.getSize(); left > 0; left--) {
        ranks.add(OpeningRanks.read(in, renumbered, withMergeKeys));
      }
    }
    for (int periodsLeft = in.getSize(); periodsLeft > 0; periodsLeft--) {
      Int2ObjectMap<PeriodResult> byScope = new Int2ObjectOpenHashMap<>();
      read.closed.put(in.getCount(), byScope);
      for (int left = in.getSize(); left > 0; left--) {
        byScope.put((int) in.getSigned(), PeriodResult.read(in, withMergeKeys));
      }
    }
    return read;
  }

  public void writeDepths(Output out, int depth) {
    out.putCount(depth);
    out.putCount(shallow.size());
    shallow.forEach(
        (period, itsDepth) -> {
          out.putCount(period);
          out.putCount(itsDepth);
        });
  }

  /** Follows {@link #read}. Release 0.1.0 wrote no depth, but a ranking that was cut shows it. */
  public ScoreHistory withDepths(Input in, int depth) {
    ScoreHistory next = copy();
    boolean written = in.hasMore();
    int earlier = written ? in.getSize() : depthShown().orElse(depth);
    open.keySet().forEach(period -> next.shallow.put(period, earlier));
    closed.keySet().forEach(period -> next.shallow.put(period, earlier));
    for (int left = written ? in.getSize() : 0; left > 0; left--) {
      next.shallow.merge(in.getCount(), in.getSize(), Math::min);
    }
    next.shallow.values().removeIf(itsDepth -> itsDepth >= depth);
    return next;
  }

  private OptionalInt depthShown() {
    return closed.values().stream()
        .flatMap(byScope -> byScope.values().stream())
        .flatMapToInt(result -> result.cutAt().stream())
        .min();
  }

  private ScoreHistory copy() {
    return new ScoreHistory(open, closed, shallow);
  }
}
