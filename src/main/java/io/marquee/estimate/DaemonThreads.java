package io.marquee.estimate;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads for work beside the caller's, which come when needed and keep no process alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  /** Its queue has no bound: each caller bounds what it submits. */
  public static Executor pool(String name, int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread daemon = new Thread(task, name);
              daemon.setDaemon(true);
              return daemon;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }
}
