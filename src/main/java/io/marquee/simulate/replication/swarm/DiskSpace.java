package io.marquee.simulate.replication.swarm;

/** Storage that counts what is in use. A copy takes its space from when it starts to arrive. */
final class DiskSpace {
  private final long capacity;
  private long used;
  private long peak;

  DiskSpace(long capacity) {
    this.capacity = capacity;
  }

  long free() {
    return capacity - used;
  }

  void take(long bytes) {
    used += bytes;
    peak = Math.max(peak, used);
  }

  void release(long bytes) {
    used -= bytes;
  }

  long used() {
    return used;
  }

  long peak() {
    return peak;
  }

  double peakUtilisation() {
    return peak == 0 ? 0 : (double) peak / capacity;
  }
}
