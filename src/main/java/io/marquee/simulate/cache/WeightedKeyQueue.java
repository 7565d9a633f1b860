package io.marquee.simulate.cache;

/** A {@link KeyQueue} that knows how much room its keys take. */
final class WeightedKeyQueue {
  private final CacheSpace space;
  private final KeyQueue keys;
  private long weight;

  WeightedKeyQueue(CacheSpace space) {
    this.space = space;
    this.keys = new KeyQueue(space.keyCount());
  }

  long weight() {
    return weight;
  }

  boolean isEmpty() {
    return weight == 0;
  }

  /** Adds a key that is not there. */
  void add(int key) {
    keys.add(key);
    weight += space.weight(key);
  }

  /** Removes a key, and says whether it was there. */
  boolean remove(int key) {
    if (!keys.contains(key)) {
      return false;
    }
    keys.remove(key);
    weight -= space.weight(key);
    return true;
  }

  int removeOldest() {
    int key = keys.removeOldest();
    weight -= space.weight(key);
    return key;
  }
}
