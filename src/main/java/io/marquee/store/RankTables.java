package io.marquee.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.marquee.event.Micros;
import io.marquee.forecast.Tuning;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Keeps the rankings that {@code /advice} looks videos up in. Thread-safe.
 *
 * <p>Under {@code auto} every event moves every forecast a little, and ranking a thousand videos
 * takes a hundred times as long as scoring one. So a table is made again after any change only
 * while that takes under a tenth of one core. Beyond that it serves for a short while as the
 * thresholds that fresh scores are held against, and the answers say that they are approximate.
 */
final class RankTables {
  private static final int SHARE_OF_A_CORE = 10;
  private static final long MOST_CREDIT_NANOS = 500_000_000;

  /** So that answers are exact again about a second after the load has gone. */
  private static final long MOST_DEBT_NANOS = 100_000_000;

  /** However busy, a table serves for a tenth of a period, or a tenth more requests. */
  private static final int LIVES_A_PERIOD = 10;

  private static final double MOST_GROWTH = 0.1;

  /** Tables may take this part of the state's own limit, beside it. */
  private static final int STATE_PARTS = 16;

  private static final int TABLE_BYTES = 512;
  private static final int RANK_BYTES = 16;

  /**
   * What a ranking depends on: two that agree in all of it are the same.
   *
   * @param clocks summed over the partitions, as the requests and videos are
   */
  record Version(long at, long epoch, long clocks, long requests, long videos) {}

  record Found(RankTable table, boolean exact) {}

  private record Kept(RankTable table, Version version, long costNanos) {}

  private final long periodMicros;
  private final LongSupplier nanoTime;
  private final Cache<Query, Kept> kept;
  private long creditNanos = MOST_CREDIT_NANOS;
  private long creditedAtNanos;

  RankTables(Tuning tuning, long stateBytes, LongSupplier nanoTime) {
    this.periodMicros = Micros.of(tuning.period());
    this.nanoTime = nanoTime;
    this.creditedAtNanos = nanoTime.getAsLong();
    this.kept =
        Caffeine.newBuilder()
            .maximumWeight(stateBytes / STATE_PARTS)
            .<Query, Kept>weigher((query, each) -> TABLE_BYTES + RANK_BYTES * each.table().size())
            .executor(Runnable::run)
            .build();
  }

  Found find(Query query, Version now, Supplier<RankTable> ranking) {
    Query key = new Query(query.node(), query.estimator(), query.c(), null, query.horizon());
    Kept last = kept.getIfPresent(key);
    if (last != null && last.version().equals(now)) {
      return new Found(last.table(), true);
    }
    long expectedNanos = last == null ? 0 : last.costNanos();
    // A table with room to spare has no threshold, and is quickly made.
    boolean optional =
        last != null && last.table().size() == query.c() && isNear(last.version(), now);
    if (!spend(expectedNanos, optional) && last != null) {
      return new Found(last.table(), false);
    }
    long start = nanoTime.getAsLong();
    RankTable table = ranking.get();
    long costNanos = nanoTime.getAsLong() - start;
    spend(costNanos - expectedNanos, false);
    kept.put(key, new Kept(table, now, costNanos));
    return new Found(table, true);
  }

  /** A request that began earlier may bring a version older than the table's. */
  private boolean isNear(Version then, Version now) {
    return then.epoch() == now.epoch()
        && then.at() / periodMicros == now.at() / periodMicros
        && Math.abs(now.at() - then.at()) <= periodMicros / LIVES_A_PERIOD
        && Math.abs((double) (now.requests() - then.requests()))
            <= MOST_GROWTH * (double) then.requests();
  }

  /** Returns false if the work is optional, and there is no credit for it. */
  private synchronized boolean spend(long nanos, boolean optional) {
    long now = nanoTime.getAsLong();
    creditNanos =
        Math.min(MOST_CREDIT_NANOS, creditNanos + (now - creditedAtNanos) / SHARE_OF_A_CORE);
    creditedAtNanos = now;
    if (optional && creditNanos <= 0) {
      return false;
    }
    creditNanos = Math.max(-MOST_DEBT_NANOS, creditNanos - nanos);
    return true;
  }
}
