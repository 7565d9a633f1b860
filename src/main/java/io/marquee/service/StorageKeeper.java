package io.marquee.service;

import io.marquee.store.Durability;
import io.marquee.store.Intake;
import io.marquee.store.Storage;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Restores the state before the port opens, keeps up the data folder while serving, and closes it
 * once the last request has been answered. The demo has none of this.
 *
 * <p>The journal's sync and the snapshots have a thread each, so that a long snapshot does not put
 * off a sync. The tick of one second is what a power cut can lose without {@code
 * marquee.journal.sync}. A chore that fails is counted, logged and tried again.
 */
public final class StorageKeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StorageKeeper.class);
  private static final Duration TICK = Duration.ofSeconds(1);

  /** A failed snapshot took seconds of work for nothing, and would again if tried at once. */
  public static final Duration RETRY = Duration.ofSeconds(30);

  private interface Chore {
    void run() throws IOException;
  }

  private final Storage storage;

  private final AtomicInteger failures = new AtomicInteger();
  private final ScheduledExecutorService threads;

  public StorageKeeper(
      Intake intake, Durability durability, InstantSource wallClock, Duration retry)
      throws IOException {

    long start = wallClock.millis();
    this.storage = new Storage(intake, durability);
    LOG.info("Opened {} in {} ms", storage.folder(), wallClock.millis() - start);

    AtomicInteger count = new AtomicInteger();
    this.threads =
        Executors.newScheduledThreadPool(
            2,
            task -> {
              Thread thread = new Thread(task, "storage-" + count.incrementAndGet());
              thread.setDaemon(true);
              return thread;
            });
    repeat("sync the journal", storage::sync, TICK, TICK);
    repeat(
        "take a snapshot or drop old journal files",
        () -> storage.tidy(wallClock.instant()),
        TICK,
        retry);
  }

  public Storage storage() {
    return storage;
  }

  public int failures() {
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
  private void repeat(String what, Chore chore, Duration delay, Duration retry) {
    Runnable task =
        () -> {
          Duration next = retry;
          try {
            if (!threads.isShutdown()) {
              chore.run();
            }
            next = TICK;
          } catch (IOException | RuntimeException | Error e) {
            failures.incrementAndGet();
            LOG.error("Could not {}: {}", what, e.toString());
          } finally {
            // Short of heap, even the logging can fail.
            repeat(what, chore, next, retry);
          }
        };
    if (!threads.isShutdown()) {
      threads.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
    }
  }
}
