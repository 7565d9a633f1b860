package io.marquee.simulate.preplace;

import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/** Fills a cache from the top of a ranking, passing over videos that do not fit. */
final class Packing {
  /** The last gap of a cache in bytes is not worth a search of the whole catalogue. */
  private static final int MAX_PASSED_OVER = 100;

  private final Trace.Catalogue catalogue;
  private final Capacity capacity;
  private final IntSet chosen;
  private long free;
  private int passedOver;

  Packing(Trace.Catalogue catalogue, Capacity capacity, int expected) {
    this.catalogue = catalogue;
    this.capacity = capacity;
    this.chosen = new IntOpenHashSet(expected);
    this.free = capacity.amount();
  }

  /** Offers videos, best first. Those already chosen are ignored. */
  void offer(int[] videos, int from) {
    for (int i = from; i < videos.length && !isFull(); i++) {
      long weight = capacity.weight(catalogue, videos[i]);
      if (weight <= free) {
        free -= chosen.add(videos[i]) ? weight : 0;
      } else if (weight <= capacity.amount() && !chosen.contains(videos[i])) {
        passedOver++;
      }
    }
  }

  boolean isFull() {
    return free == 0 || passedOver >= MAX_PASSED_OVER;
  }

  IntSet chosen() {
    return chosen;
  }
}
