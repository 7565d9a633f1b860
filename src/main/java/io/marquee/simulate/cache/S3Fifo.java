package io.marquee.simulate.cache;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;

/**
 * S3-FIFO (Yang et al., 2023). New videos enter a small queue, a tenth of the cache. Those hit
 * twice there move on to the main queue; the others leave, and a ghost queue remembers them so that
 * they go straight to the main queue if they return. The main queue gives a video another round for
 * each hit, up to three.
 */
final class S3Fifo implements Cache {
  private static final int SMALL_PARTS = 10;
  private static final int HITS_TO_PROMOTE = 2;
  private static final int MAX_HITS = 3;

  // A state is one of these, or HELD plus the hits. A byte each keeps them in the processor's
  // cache.
  private static final byte ABSENT = 0;
  private static final byte GHOST = 1;
  private static final byte HELD = 2;

  private final CacheSpace space;
  private final long mainCapacity;
  private final byte[] states;
  private final IntArrayFIFOQueue small = new IntArrayFIFOQueue();
  private final IntArrayFIFOQueue main = new IntArrayFIFOQueue();
  private final WeightedKeyQueue ghosts;
  private long mainWeight;

  S3Fifo(CacheSpace space) {
    this.space = space;
    mainCapacity = space.capacity() - Math.max(1, space.capacity() / SMALL_PARTS);
    states = new byte[space.keyCount()];
    ghosts = new WeightedKeyQueue(space);
  }

  @Override
  public boolean request(int key, int row) {
    int state = states[key];
    if (state >= HELD) {
      states[key] = (byte) Math.min(state + 1, HELD + MAX_HITS);
      return true;
    }
    if (space.canEverHold(key)) {
      admit(key, state == GHOST && ghosts.remove(key));
    }
    return false;
  }

  private void admit(int key, boolean returning) {
    while (!space.hasRoomFor(key)) {
      if (mainWeight > mainCapacity || small.isEmpty()) {
        evictFromMain();
      } else {
        evictFromSmall();
      }
    }
    space.store(key);
    if (returning) {
      enterMain(key);
    } else {
      states[key] = HELD;
      small.enqueue(key);
    }
  }

  private void evictFromSmall() {
    while (!small.isEmpty()) {
      int key = small.dequeueInt();
      if (states[key] < HELD + HITS_TO_PROMOTE) {
        space.evict(key);
        remember(key);
        return;
      }
      enterMain(key);
    }
  }

  private void evictFromMain() {
    int key = main.dequeueInt();
    while (states[key] > HELD) {
      states[key]--;
      main.enqueue(key);
      key = main.dequeueInt();
    }
    states[key] = ABSENT;
    mainWeight -= space.weight(key);
    space.evict(key);
  }

  private void enterMain(int key) {
    states[key] = HELD;
    main.enqueue(key);
    mainWeight += space.weight(key);
  }

  private void remember(int key) {
    states[key] = GHOST;
    ghosts.add(key);
    while (ghosts.weight() > mainCapacity) {
      states[ghosts.removeOldest()] = ABSENT;
    }
  }
}
