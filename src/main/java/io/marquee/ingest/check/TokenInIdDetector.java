package io.marquee.ingest.check;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Optional;

/**
 * Looks for {@link Symptom#ONE_VIEWER_EACH}. However long a site's tail, some of its videos are
 * popular; where ids hold a token, none is.
 */
final class TokenInIdDetector {
  private static final int REMEMBERED_IDS = 1 << 15;
  private static final long SHARED = 0;

  /** A short run must be almost perfect. A long one allows for viewers who change address. */
  private static final int SHORT_RUN = 300;

  private static final int MOST_SHARED_IN_SHORT_RUN = 3;
  private static final int LONG_RUN = 2000;
  private static final int MOST_SHARED_IN_LONG_RUN = 80;

  /** Fewer may be a crawler, or the few addresses of a load balancer. */
  private static final int LEAST_VIEWERS = 100;

  private final long[] ids = new long[REMEMBERED_IDS];
  private final long[] lastViewers = new long[REMEMBERED_IDS];

  /** For each playback, its viewer if the id was new, or {@link #SHARED} if another had used it. */
  private final RingBuffer playbacks = new RingBuffer(LONG_RUN);

  void addPlayback(long id, long viewer) {
    int slot = (int) id & (REMEMBERED_IDS - 1);
    if (ids[slot] != id || lastViewers[slot] != viewer) {
      playbacks.add(ids[slot] == id ? SHARED : viewer);
      ids[slot] = id;
      lastViewers[slot] = viewer;
    }
  }

  Optional<MappingWarning> warning() {
    return warning(LONG_RUN, MOST_SHARED_IN_LONG_RUN)
        .or(() -> warning(SHORT_RUN, MOST_SHARED_IN_SHORT_RUN));
  }

  private Optional<MappingWarning> warning(int run, int mostShared) {
    if (playbacks.size() < run) {
      return Optional.empty();
    }
    int shared = 0;
    for (int age = 0; age < run && shared <= mostShared; age++) {
      shared += playbacks.get(age) == SHARED ? 1 : 0;
    }
    return shared > mostShared || !hasManyViewers(run)
        ? Optional.empty()
        : Optional.of(
            Symptom.ONE_VIEWER_EACH.warning(
                "%d of %d recent playbacks had an id that nobody else had used",
                run - shared, run));
  }

  private boolean hasManyViewers(int run) {
    LongSet viewers = new LongOpenHashSet();
    for (int age = 0; age < run && viewers.size() < LEAST_VIEWERS; age++) {
      viewers.add(playbacks.get(age));
    }
    return viewers.size() == LEAST_VIEWERS;
  }
}
