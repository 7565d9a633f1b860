package io.marquee.simulate.preplace;

import io.marquee.simulate.replay.Capacity;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;

/**
 * Decides what caches hold, for one replay. At each period's start it is asked about every edge and
 * capacity, and only then shown the period's rows. Videos go by the trace's numbers.
 */
interface Placer {
  /**
   * What a cache is to hold for a period; the difference from {@code holding} is its fills.
   *
   * @param holding what the cache holds now, which must not be changed
   */
  IntSet choose(int period, int edge, Capacity capacity, IntSet holding);

  /** Takes the next row of the trace. */
  void observe(int row);

  /** If not, caches are left empty until the warm-up's last period, which saves most of it. */
  default boolean dependsOnHolding() {
    return true;
  }

  /** Whether it is asked about an edge before that edge's first request. Only an oracle can be. */
  default boolean foreseesEdges() {
    return false;
  }

  /** See {@code Ledger.newcomerRanks}. */
  default List<int[]> newcomerRanks() {
    return List.of();
  }
}
