package io.marquee.simulate.replication;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** A uniform sample, of bounded size, from a stream of any length. */
final class Reservoir<T> {
  private final int size;
  private final UniformRandomProvider random;
  private final List<T> sample = new ArrayList<>();
  private long seen;

  Reservoir(int size, UniformRandomProvider random) {
    this.size = size;
    this.random = random;
  }

  void offer(T item) {
    seen++;
    if (sample.size() < size) {
      sample.add(item);
      return;
    }
    long place = random.nextLong(seen);
    if (place < size) {
      sample.set((int) place, item);
    }
  }

  List<T> sample() {
    return sample;
  }
}
