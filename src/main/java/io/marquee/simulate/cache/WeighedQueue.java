package io.marquee.simulate.cache;

/** A {@link KeyQueue} that knows how much room its keys take. */
final class WeighedQueue {
  private final Disk disk;
  private final KeyQueue keys;
  private long weight;

  WeighedQueue(Disk disk) {
    this.disk = disk;
    this.keys = new KeyQueue(disk.keyCount());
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
    weight += disk.weight(key);
  }

  /** Removes a key, and says whether it was there. */
  boolean remove(int key) {
    if (!keys.contains(key)) {
      return false;
    }
    keys.remove(key);
    weight -= disk.weight(key);
    return true;
  }

  int removeOldest() {
    int key = keys.removeOldest();
    weight -= disk.weight(key);
    return key;
  }
}
