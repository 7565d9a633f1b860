package io.marquee.job;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A bounded pool of background jobs, which keeps finished ones for a while. Thread-safe. */
public final class Jobs implements JobBoard, AutoCloseable {
  /**
   * The pool's bounds.
   *
   * @param threads jobs that run at once
   * @param queue jobs that may wait behind them
   * @param kept finished jobs that are kept; the oldest go first
   * @param expiry how long a finished job is kept
   */
  public record Limits(int threads, int queue, int kept, Duration expiry) {}

  private static final int CLOSING_SECONDS = 5;

  private final Limits limits;
  private final Archive archive;
  private final InstantSource clock;
  private final ThreadPoolExecutor pool;
  private final Map<String, Task> active = new HashMap<>();
  private final Cache<String, Job> finished;
  private long submitted;

  /** {@code clock} puts these jobs in order among those of other processes. */
  public Jobs(Limits limits, Archive archive, InstantSource clock) {
    this(limits, archive, clock, Ticker.systemTicker());
  }

  Jobs(Limits limits, Archive archive, InstantSource clock, Ticker ticker) {
    this.clock = clock;
    this.limits = limits;
    this.archive = archive;
    // The queue is bounded by submit, which counts running and waiting jobs together.
    pool =
        new ThreadPoolExecutor(
            limits.threads(),
            limits.threads(),
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Jobs::backgroundThread);
    finished =
        Caffeine.newBuilder()
            .ticker(ticker)
            .expireAfterWrite(limits.expiry())
            .<String, Job>removalListener((id, job, cause) -> archive.delete(String.valueOf(id)))
            .build();
    for (Archive.Entry saved : archive.restore()) {
      keep(saved.asJob(++submitted));
    }
  }

  /** Fails if a job would be refused now, so that a caller need not take an upload in vain. */
  public synchronized void requireRoom() {
    if (active.size() >= limits.threads() + limits.queue()) {
      throw new QueueFullException(limits.queue());
    }
  }

  /** Queues the work, or releases it and throws {@link QueueFullException}. */
  public synchronized Job submit(String kind, Work work) {
    try {
      requireRoom();
    } catch (QueueFullException e) {
      work.release();
      throw e;
    }
    submitted = Math.max(submitted + 1, clock.millis());
    Task task = new Task(new Job(UUID.randomUUID().toString(), kind, submitted), work);
    active.put(task.job.id(), task);
    pool.execute(task);
    return task.job;
  }

  @Override
  public synchronized Optional<Job> find(String id) {
    Task task = active.get(id);
    return Optional.ofNullable(task == null ? finished.getIfPresent(id) : task.job);
  }

  @Override
  public synchronized List<Job> list() {
    List<Job> jobs = new ArrayList<>(finished.asMap().values());
    active.values().forEach(task -> jobs.add(task.job));
    jobs.sort(Comparator.comparingLong(Job::sequence).reversed());
    return jobs;
  }

  @Override
  public synchronized Optional<Job> cancel(String id) {
    Task task = active.get(id);
    if (task != null) {
      task.job.cancel();
      if (pool.remove(task)) {
        retire(task);
      }
    }
    return find(id);
  }

  /** Cancels every job, and gives the running ones a moment to release what they hold. */
  @Override
  public void close() {
    list().forEach(job -> cancel(job.id()));
    pool.shutdown();
    try {
      pool.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void retire(Task task) {
    active.remove(task.job.id());
    keep(task.job);
    task.work.release();
  }

  private void keep(Job job) {
    // Caffeine's own size bound favours what is often read, and could drop the newest result.
    int excess = finished.asMap().size() + 1 - limits.kept();
    if (excess > 0) {
      finished.invalidateAll(
          finished.policy().expireAfterWrite().orElseThrow().oldest(excess).keySet());
    }
    finished.put(job.id(), job);
  }

  private static Thread backgroundThread(Runnable task) {
    Thread thread = new Thread(task, "marquee-job");
    thread.setDaemon(true);
    return thread;
  }

  private final class Task implements Runnable {
    final Job job;
    final Work work;

    Task(Job job, Work work) {
      this.job = job;
      this.work = work;
    }

    @Override
    public void run() {
      try {
        job.run(this::runAndSave);
        if (job.status().state() != Job.State.DONE) {
          archive.delete(job.id());
        }
      } finally {
        retire(this);
      }
    }

    private Outcome runAndSave(Progress progress) throws IOException {
      Outcome outcome = work.run(progress);
      archive.save(new Archive.Entry(job.id(), job.kind(), outcome));
      return outcome;
    }
  }
}
