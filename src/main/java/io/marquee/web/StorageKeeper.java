package io.marquee.web;

import io.marquee.store.Intake;
import io.marquee.store.Storage;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Restores the state before the port opens, keeps up the data folder while serving, and closes it
 * once the last request has been answered. The demo has none of this.
 */
final class StorageKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StorageKeeper.class);
  private static final long TICK_MILLIS = 1000;

  /** A failed snapshot held up ingest for nothing, and would again if tried at once. */
  private static final long RETRY_MILLIS = 30_000;

  private interface Chore {
    void run() throws IOException;
  }

  private final Storage storage;
  private final AtomicInteger failures = new AtomicInteger();
  private final ScheduledExecutorService threads;

  StorageKeeper(Intake intake, StorageSettings settings, Clock wallClock) throws IOException {
    long start = wallClock.millis();
    this.storage = new Storage(intake, settings.durability());
    LOG.info("Opened {} in {} ms", storage.folder(), wallClock.millis() - start);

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

  int failures() {
    return failures.get();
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
      failures.incrementAndGet();
      LOG.error("Could not {}: {}", what, e.toString());
      return false;
    }
  }
}
