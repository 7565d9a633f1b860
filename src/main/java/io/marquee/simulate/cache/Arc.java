package io.marquee.simulate.cache;

/**
 * ARC (Megiddo and Modha, 2003). One LRU list holds videos seen once and another those seen again.
 * Each has a ghost list of what it evicted, and a request for a ghost moves the target size in its
 * list's favour. In bytes, every length is a weight.
 */
final class Arc implements Cache {
  private final CacheSpace space;
  private final WeightedKeyQueue recent;
  private final WeightedKeyQueue frequent;
  private final WeightedKeyQueue recentGhosts;
  private final WeightedKeyQueue frequentGhosts;
  private double recentTarget;

  Arc(CacheSpace space) {
    this.space = space;
    recent = new WeightedKeyQueue(space);
    frequent = new WeightedKeyQueue(space);
    recentGhosts = new WeightedKeyQueue(space);
    frequentGhosts = new WeightedKeyQueue(space);
  }

  @Override
  public boolean request(int key, int row) {
    if (frequent.remove(key) || recent.remove(key)) {
      frequent.add(key);
      return true;
    }
    if (space.canEverHold(key)) {
      admit(key);
      space.store(key);
    }
    return false;
  }

  private void admit(int key) {
    double weight = (double) space.weight(key);
    double balance = (double) frequentGhosts.weight() / (double) recentGhosts.weight();
    if (recentGhosts.remove(key)) {
      recentTarget =
          Math.min((double) space.capacity(), recentTarget + weight * Math.max(1, balance));
      makeRoom(key, false);
      frequent.add(key);
    } else if (frequentGhosts.remove(key)) {
      recentTarget = Math.max(0, recentTarget - weight * Math.max(1, 1 / balance));
      makeRoom(key, true);
      frequent.add(key);
    } else {
      trimHistory(space.weight(key));
      makeRoom(key, false);
      recent.add(key);
    }
  }

  /** Keeps the recent side within one cache's worth, and everything within two. */
  private void trimHistory(long incoming) {
    while (recent.weight() + recentGhosts.weight() + incoming > space.capacity()) {
      if (recentGhosts.isEmpty()) {
        space.evict(recent.removeOldest());
      } else {
        recentGhosts.removeOldest();
      }
    }
    while (!frequentGhosts.isEmpty()
        && recentGhosts.weight() + frequentGhosts.weight() + incoming - space.free()
            > space.capacity()) {
      frequentGhosts.removeOldest();
    }
  }

  private void makeRoom(int key, boolean wasFrequent) {
    while (!space.hasRoomFor(key)) {
      double excess = (double) recent.weight() - recentTarget;
      boolean fromRecent =
          frequent.isEmpty() || (!recent.isEmpty() && (excess > 0 || (excess == 0 && wasFrequent)));
      int victim = (fromRecent ? recent : frequent).removeOldest();
      (fromRecent ? recentGhosts : frequentGhosts).add(victim);
      space.evict(victim);
    }
  }
}
