package io.marquee.config;

import io.marquee.input.Durations;
import io.marquee.job.Jobs;
import io.marquee.job.MemoryBudget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Bounds on simulations and plans.
 *
 * @param threads jobs that run at once
 * @param queue jobs that may wait behind them
 * @param kept finished jobs that are kept
 * @param expiry how long a finished job is kept
 * @param maxSize of the results of finished jobs
 * @param maxMemory of those that are in the heap; unset, a twentieth of it
 * @param heapShare the share of the heap that running jobs may use between them
 * @param maxUpload the largest trace that may be uploaded, as sent
 */
@ConfigurationProperties("marquee.jobs")
public record JobSettings(
    @DefaultValue("1") int threads,
    @DefaultValue("16") int queue,
    @DefaultValue("100") int kept,
    @DefaultValue("24h") String expiry,
    @DefaultValue("4GB") DataSize maxSize,
    @Nullable DataSize maxMemory,
    @DefaultValue("0.25") double heapShare,
    @DefaultValue("1GB") DataSize maxUpload) {
  /** A number with no unit is taken only if it is so large that it must be milliseconds. */
  private static final long LEAST_BARE_MILLIS = 3_600_000;

  public JobSettings {
    if (threads < 1 || queue < 0 || kept < 1 || !(heapShare > 0 && heapShare <= 1)) {
      throw new IllegalArgumentException(
          "marquee.jobs needs threads and kept of at least 1, a queue of at least 0,"
              + " and a heap-share above 0 and at most 1");
    }
  }

  public Jobs.Limits limits() {
    long heap =
        maxMemory == null ? Runtime.getRuntime().maxMemory() / 20 : bytes("max-memory", maxMemory);
    return new Jobs.Limits(threads, queue, kept, lifetime(), bytes("max-size", maxSize), heap);
  }

  /** Spring would take 24 for milliseconds. It also reads ISO 8601, and so that is read here. */
  public Duration lifetime() {
    if (expiry.matches("\\d{1,12}") && Long.parseLong(expiry) >= LEAST_BARE_MILLIS) {
      return Duration.ofMillis(Long.parseLong(expiry));
    }
    boolean iso =
        expiry.matches(
            "(?i)P(?=.)(\\d{1,6}D)?(T(?=.)(\\d{1,9}H)?(\\d{1,9}M)?(\\d{1,9}(\\.\\d{1,9})?S)?)?");
    String text = iso ? Durations.format(Duration.parse(expiry)) : expiry;
    return Durations.parsePositive("marquee.jobs.expiry", text);
  }

  private static long bytes(String name, DataSize size) {
    return Sizes.bytes("marquee.jobs." + name, size);
  }

  /** What one job may use. */
  public MemoryBudget memory() {
    return MemoryBudget.shareOfHeap(heapShare / threads);
  }

  /** The cores that one job may use: jobs leave half of the machine to ingest and queries. */
  public int cores() {
    return Math.max(1, Runtime.getRuntime().availableProcessors() / 2 / threads);
  }
}
