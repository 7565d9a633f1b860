package io.marquee.guide;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.stream.LongStream;

/**
 * The titles whose misses are worth storing: those that lead either forecast, and those that have
 * had two views in quick succession since. Without the second kind, a flash crowd would miss on
 * every request until the next guidance.
 */
final class AdmissionGate {
  private static final double QUICK_TURNOVERS = 0.25;
  private static final double FILLING_SHARE = 0.1;

  private final LongOpenHashSet admitted = new LongOpenHashSet();
  private final LongArrayList newcomers = new LongArrayList();
  private boolean replaced;

  /** A cache with room loses nothing by storing. */
  static boolean isPointless(LruModel cache) {
    return cache.hasFree(FILLING_SHARE);
  }

  /** Admits so many of each forecast's titles. */
  void follow(Guidance guidance, int titles) {
    admitted.clear();
    newcomers.clear();
    LongStream.concat(guidance.soon().top(titles), guidance.later().top(titles))
        .forEach(admitted::add);
    replaced = true;
  }

  /** Takes a view, so many turnovers after the title's last. */
  void viewed(long title, double turnoversSinceLast) {
    if (turnoversSinceLast < QUICK_TURNOVERS && admitted.add(title)) {
      newcomers.add(title);
    }
  }

  boolean admits(long title) {
    return admitted.contains(title);
  }

  /** Brings the edge up to date, and returns the control requests that it took. */
  int publish(EdgeControl edge, boolean wanted, boolean inForce) {
    int requests = 0;
    if (wanted != inForce || (wanted && replaced)) {
      edge.setGate(wanted ? admitted.clone() : null);
      requests++;
    } else if (wanted) {
      newcomers.forEach(edge::admit);
      requests += newcomers.size();
    }
    newcomers.clear();
    replaced = false;
    return requests;
  }
}
