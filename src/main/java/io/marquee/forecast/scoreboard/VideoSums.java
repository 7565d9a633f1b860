package io.marquee.forecast.scoreboard;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMaps;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** A sum for each video of each scope. Not thread-safe. */
final class VideoSums {
  private final Int2ObjectMap<Int2DoubleOpenHashMap> byScope = new Int2ObjectOpenHashMap<>(0);

  void add(int scope, int video, double amount) {
    byScope.computeIfAbsent(scope, each -> new Int2DoubleOpenHashMap(2)).addTo(video, amount);
  }

  Int2DoubleMap at(int scope) {
    Int2DoubleMap sums = byScope.get(scope);
    return sums == null ? Int2DoubleMaps.EMPTY_MAP : sums;
  }

  void forget(BitSet videos) {
    byScope.values().forEach(sums -> sums.keySet().removeIf((IntPredicate) videos::get));
  }

  VideoSums copy() {
    VideoSums copy = new VideoSums();
    byScope
        .int2ObjectEntrySet()
        .forEach(each -> copy.byScope.put(each.getIntKey(), each.getValue().clone()));
    return copy;
  }

  void write(Output out) {
    out.putCount(byScope.values().stream().mapToLong(Int2DoubleMap::size).sum());
    for (Int2ObjectMap.Entry<Int2DoubleOpenHashMap> scope : byScope.int2ObjectEntrySet()) {
      for (Int2DoubleMap.Entry sum : scope.getValue().int2DoubleEntrySet()) {
        out.putSigned(scope.getIntKey());
        out.putCount(sum.getIntKey());
        out.putDouble(sum.getDoubleValue());
      }
    }
  }

  void read(Input in, IntUnaryOperator renumbered) {
    for (int left = in.getSize(); left > 0; left--) {
      add((int) in.getSigned(), renumbered.applyAsInt(in.getSize()), in.getDouble());
    }
  }
}
