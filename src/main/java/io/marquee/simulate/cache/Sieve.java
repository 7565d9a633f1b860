package io.marquee.simulate.cache;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;

/**
 * SIEVE (Zhang et al., 2024). A hand goes from the oldest video to the newest and round again. It
 * spares, in place, a video that was hit since it last passed, and evicts the first that was not.
 *
 * <p>The list is kept as two queues: what the hand has passed, and what lies ahead of it.
 */
final class Sieve implements Cache {
  private static final byte ABSENT = 0;
  private static final byte HELD = 1;
  private static final byte VISITED = 2;

  private final CacheSpace space;
  private final byte[] states;
  private IntArrayFIFOQueue passed = new IntArrayFIFOQueue();
  private IntArrayFIFOQueue ahead = new IntArrayFIFOQueue();

  Sieve(CacheSpace space) {
    this.space = space;
    this.states = new byte[space.keyCount()];
  }

  @Override
  public boolean request(int key, int row) {
    if (states[key] != ABSENT) {
      states[key] = VISITED;
      return true;
    }
    if (space.canEverHold(key)) {
      while (!space.hasRoomFor(key)) {
        moveHand();
      }
      space.store(key);
      states[key] = HELD;
      ahead.enqueue(key);
    }
    return false;
  }

  private void moveHand() {
    int key = ahead.dequeueInt();
    if (states[key] == VISITED) {
      states[key] = HELD;
      passed.enqueue(key);
    } else {
      states[key] = ABSENT;
      space.evict(key);
    }
    if (ahead.isEmpty()) {
      IntArrayFIFOQueue empty = ahead;
      ahead = passed;
      passed = empty;
    }
  }
}
