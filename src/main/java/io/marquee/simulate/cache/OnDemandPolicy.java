package io.marquee.simulate.cache;

import io.marquee.job.Progress;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Ledger;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.Policy;
import io.marquee.simulate.replay.Stage;
import java.util.ArrayList;
import java.util.List;

/** The loop of an on-demand replay. A subclass says which caches serve the rows. */
abstract class OnDemandPolicy implements Policy {
  static final int CACHE_BYTES_PER_KEY = 64;

  private static final int ROWS_PER_UPDATE = 8_192;

  /** The caches of one replay, and whatever they share. */
  @FunctionalInterface
  interface Session extends CacheFactory {
    default void serve(List<EdgeCaches> byCapacity, int from, int to) {
      for (EdgeCaches caches : byCapacity) {
        caches.serve(from, to);
      }
    }

    /** Whether its caches are steered from outside, so that control requests are counted. */
    default boolean isSteered() {
      return false;
    }
  }

  abstract Session start(Stage stage);

  @Override
  public boolean sharesWork() {
    return false;
  }

  @Override
  public double heapBytes(Stage stage, int capacities) {
    int perKey = CACHE_BYTES_PER_KEY + (stage.expiry().isNever() ? 0 : 2 * Long.BYTES);
    return (double) stage.edges().totalKeys() * perKey * capacities;
  }

  @Override
  public final List<Ledger> replay(Stage stage, List<Capacity> capacities, Progress progress) {
    Session session = start(stage);
    List<EdgeCaches> byCapacity = new ArrayList<>();
    List<Ledger> ledgers = new ArrayList<>();
    for (Capacity capacity : capacities) {
      EdgeCaches caches = new EdgeCaches(stage, capacity, session);
      byCapacity.add(caches);
      if (session.isSteered()) {
        caches.ledger().countControlRequests();
      }
      ledgers.add(caches.ledger());
    }
    Periods periods = stage.periods();
    for (int period = 0; period < periods.count(); period++) {
      int end = periods.endRow(period);
      for (int from = periods.firstRow(period); from < end; from += ROWS_PER_UPDATE) {
        progress.update("replaying", (double) from / stage.trace().rows());
        session.serve(byCapacity, from, Math.min(end, from + ROWS_PER_UPDATE));
      }
      for (EdgeCaches caches : byCapacity) {
        caches.endPeriod(period);
      }
    }
    return ledgers;
  }
}
