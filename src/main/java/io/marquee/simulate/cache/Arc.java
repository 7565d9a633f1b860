package io.marquee.simulate.cache;

/**
 * ARC (Megiddo and Modha, 2003). One LRU list holds videos seen once and another those seen again.
 * Each has a ghost list of what it evicted, and a request for a ghost moves the target size in its
 * list's favour. In bytes, every length is a weight.
 */
final class Arc implements Cache {
  private final Disk disk;
  private final WeighedQueue recent;
  private final WeighedQueue frequent;
  private final WeighedQueue recentGhosts;
  private final WeighedQueue frequentGhosts;
  private double recentTarget;

  Arc(Disk disk) {
    this.disk = disk;
    recent = new WeighedQueue(disk);
    frequent = new WeighedQueue(disk);
    recentGhosts = new WeighedQueue(disk);
    frequentGhosts = new WeighedQueue(disk);
  }

  @Override
  public boolean request(int key, int row) {
    if (frequent.remove(key) || recent.remove(key)) {
      frequent.add(key);
      return true;
    }
    if (disk.canEverHold(key)) {
      admit(key);
      disk.store(key);
    }
    return false;
  }

  private void admit(int key) {
    double weight = (double) disk.weight(key);
    double balance = (double) frequentGhosts.weight() / (double) recentGhosts.weight();
    if (recentGhosts.remove(key)) {
      recentTarget =
          Math.min((double) disk.capacity(), recentTarget + weight * Math.max(1, balance));
      makeRoom(key, false);
      frequent.add(key);
    } else if (frequentGhosts.remove(key)) {
      recentTarget = Math.max(0, recentTarget - weight * Math.max(1, 1 / balance));
      makeRoom(key, true);
      frequent.add(key);
    } else {
      trimHistory(disk.weight(key));
      makeRoom(key, false);
      recent.add(key);
    }
  }

  /** Keeps the recent side within one cache's worth, and everything within two. */
  private void trimHistory(long incoming) {
    while (recent.weight() + recentGhosts.weight() + incoming > disk.capacity()) {
      if (recentGhosts.isEmpty()) {
        disk.evict(recent.removeOldest());
      } else {
        recentGhosts.removeOldest();
      }
    }
    while (!frequentGhosts.isEmpty()
        && recentGhosts.weight() + frequentGhosts.weight() + incoming - disk.free()
            > disk.capacity()) {
      frequentGhosts.removeOldest();
    }
  }

  private void makeRoom(int key, boolean wasFrequent) {
    while (!disk.hasRoomFor(key)) {
      double excess = (double) recent.weight() - recentTarget;
      boolean fromRecent =
          frequent.isEmpty() || (!recent.isEmpty() && (excess > 0 || (excess == 0 && wasFrequent)));
      int victim = (fromRecent ? recent : frequent).removeOldest();
      (fromRecent ? recentGhosts : frequentGhosts).add(victim);
      disk.evict(victim);
    }
  }
}
