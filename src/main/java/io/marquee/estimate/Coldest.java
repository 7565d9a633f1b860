package io.marquee.estimate;

import io.marquee.event.Micros;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;

/** Chooses the videos to forget: those with the fewest requests, halved for each idle day. */
public final class Coldest {
  private static final double IDLE_RATE = Math.log(2) / Micros.DAY;

  private Coldest() {}

  /** The numbers of the {@code count} coldest videos across the fleet. This visits them all. */
  public static BitSet of(Demand demand, int count) {
    BitSet coldest = new BitSet();
    in(demand, Demand.FLEET, count).forEach(coldest::set);
    return coldest;
  }

  /** The same for any scope. Ties go by the id's hash, which no number of shards changes. */
  static IntList in(Demand demand, int scope, int count) {
    long clock = demand.total(Demand.FLEET).lastTime();
    IntList videos = new IntArrayList(demand.videoCount(scope));
    DoubleList coldness = new DoubleArrayList(demand.videoCount(scope));
    demand.forEachRow(
        scope,
        (row, video) -> {
          videos.add(video);
          coldness.add(
              IDLE_RATE * (double) (clock - row.lastTime()) - Math.log((double) row.requests()));
        });
    if (count <= 0 || count >= videos.size()) {
      return count <= 0 ? IntList.of() : videos;
    }
    IntList coldest = new IntArrayList(count);
    IntList tied = new IntArrayList();
    double bar = Quickselect.largest(coldness.toDoubleArray(), count);
    for (int i = 0; i < videos.size(); i++) {
      if (coldness.getDouble(i) >= bar) {
        (coldness.getDouble(i) > bar ? coldest : tied).add(videos.getInt(i));
      }
    }
    double[] hashes = tied.intStream().mapToDouble(demand.videos()::hashOf).toArray();
    double hashBar = Quickselect.largest(hashes.clone(), count - coldest.size());
    for (int i = 0; i < hashes.length; i++) {
      if (hashes[i] >= hashBar) {
        coldest.add(tied.getInt(i));
      }
    }
    return coldest;
  }
}
