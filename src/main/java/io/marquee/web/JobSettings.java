package io.marquee.web;

import io.marquee.job.Jobs;
import io.marquee.job.MemoryBudget;
import java.time.Duration;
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
 * @param heapShare the share of the heap that running jobs may use between them
 * @param maxUpload the largest trace that may be uploaded, as sent
 */
@ConfigurationProperties("marquee.jobs")
record JobSettings(
    @DefaultValue("1") int threads,
    @DefaultValue("16") int queue,
    @DefaultValue("100") int kept,
    @DefaultValue("24h") Duration expiry,
    @DefaultValue("0.25") double heapShare,
    @DefaultValue("1GB") DataSize maxUpload) {

  JobSettings {
    if (threads < 1 || queue < 0 || kept < 1 || !(heapShare > 0 && heapShare <= 1)) {
      throw new IllegalArgumentException(
          "marquee.jobs needs threads and kept of at least 1, a queue of at least 0,"
              + " and a heap-share above 0 and at most 1");
    }
  }

  Jobs.Limits limits() {
    return new Jobs.Limits(threads, queue, kept, expiry);
  }

  /** What one job may use. */
  MemoryBudget memory() {
    return MemoryBudget.shareOfHeap(heapShare / threads);
  }

  /** The cores that one job may use: jobs leave half of the machine to ingest and queries. */
  int cores() {
    return Math.max(1, Runtime.getRuntime().availableProcessors() / 2 / threads);
  }
}
