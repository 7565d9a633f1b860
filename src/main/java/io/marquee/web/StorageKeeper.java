package io.marquee.web;

import io.marquee.store.Intake;
import io.marquee.store.Storage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/**
 * Restores the state before the port opens, keeps up the data folder while serving, and closes it
 * once the last request has been answered. The demo has none of this.
 */
@Component
@ConditionalOnBooleanProperty(name = Server.DEMO, havingValue = false, matchIfMissing = true)
final class StorageKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StorageKeeper.class);
  private static final long TICK_MILLIS = 1000;

  /** A failed snapshot held up ingest for nothing, and would again if tried at once. */
  private static final long RETRY_MILLIS = 30_000;

  private interface Chore {
    void run() throws IOException;
  }

  private final Storage storage;
  private final Counter failures;
  private final ScheduledExecutorService threads;

  StorageKeeper(Intake intake, StorageSettings settings, Clock wallClock, MeterRegistry registry)
      throws IOException {
    long start = wallClock.millis();
    this.storage = new Storage(intake, settings.durability());
    LOG.info("Opened {} in {} ms", storage.folder(), wallClock.millis() - start);
    this.failures =
        Counter.builder("marquee.storage.failures")
            .description("Syncs, snapshots and clean-ups in the background that failed")
            .register(registry);
    register(registry);
    CustomizableThreadFactory named = new CustomizableThreadFactory("storage-");
    named.setDaemon(true);
    this.threads = Executors.newScheduledThreadPool(2, named);
    repeat("sync the journal", storage::sync, TICK_MILLIS);
    repeat(
        "take a snapshot or drop old journal files",
        () -> storage.tidy(wallClock.instant()),
        TICK_MILLIS);
  }

  Storage storage() {
    return storage;
  }

  @Override
  public void close() {
    threads.shutdown();
    try {
      storage.close();
    } catch (IOException e) {
      LOG.warn("No last snapshot, so the next start replays the journal: {}", e.toString());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  private void repeat(String what, Chore chore, long delayMillis) {
    Runnable task =
        () -> {
          if (!threads.isShutdown()) {
            long next = succeeds(what, chore) ? TICK_MILLIS : RETRY_MILLIS;
            repeat(what, chore, next);
          }
        };
    threads.schedule(task, delayMillis, TimeUnit.MILLISECONDS);
  }

  private boolean succeeds(String what, Chore chore) {
    try {
      chore.run();
      return true;
    } catch (IOException | RuntimeException e) {
      failures.increment();
      LOG.error("Could not {}: {}", what, e.toString());
      return false;
    }
  }

  private void register(MeterRegistry registry) {
    FunctionCounter.builder("marquee.journal.failures", storage, Storage::failedWrites)
        .description("Changes refused because the journal could not be written")
        .register(registry);
    Gauge.builder("marquee.journal.size", storage, Storage::journalBytes)
        .description("The journal files that are kept")
        .baseUnit("bytes")
        .register(registry);
    FunctionCounter.builder("marquee.snapshots", storage, Storage::snapshotsTaken)
        .description("Snapshots taken")
        .register(registry);
    Gauge.builder("marquee.snapshot.pause", storage, each -> each.snapshotPause().toNanos() / 1e9)
        .description("How long the last snapshot held up ingest")
        .baseUnit("seconds")
        .register(registry);
  }
}
