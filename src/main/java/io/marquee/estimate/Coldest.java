package io.marquee.estimate;

import io.marquee.event.Micros;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** Chooses the videos to forget: those with the fewest requests, halved for each idle day. */
public final class Coldest {
  private static final double IDLE_RATE = Math.log(2) / Micros.DAY;

  /** Ties go by the id's hash, by far less than a second of idleness is worth. */
  private static final double HASH_WEIGHT = 1e-9 / Long.MAX_VALUE;

  private Coldest() {}

  /** The numbers of the {@code count} coldest videos across the fleet. This visits them all. */
  public static BitSet of(Demand demand, int count) {
    long clock = demand.total(Demand.FLEET).lastTime();
    IntArrayList videos = new IntArrayList(demand.videoCount(Demand.FLEET));
    DoubleArrayList warmth = new DoubleArrayList(videos.elements().length);
    demand.forEachRow(
        Demand.FLEET,
        (row, video) -> {
          videos.add(video);
          warmth.add(
              Math.log((double) row.requests())
                  - IDLE_RATE * (double) (clock - row.lastTime())
                  + HASH_WEIGHT * (double) demand.videos().hashOf(video));
        });
    double[] sorted = warmth.toDoubleArray();
    DoubleArrays.radixSort(sorted);
    BitSet coldest = new BitSet();
    for (int i = 0; count > 0 && i < sorted.length; i++) {
      if (warmth.getDouble(i) <= sorted[Math.min(count, sorted.length) - 1]) {
        coldest.set(videos.getInt(i));
      }
    }
    return coldest;
  }
}
