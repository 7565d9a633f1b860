package io.marquee.config;

import io.marquee.job.Jobs;
import io.marquee.job.MemoryBudget;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Positive;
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
    @DefaultValue("1") @Min(1) int threads,
    @DefaultValue("16") @Min(0) int queue,
    @DefaultValue("100") @Min(1) int kept,
    @DefaultValue("24h") @LongerThanZero Duration expiry,
    @DefaultValue("4GB") @ByteRange DataSize maxSize,
    @ByteRange @Nullable DataSize maxMemory,
    @DefaultValue("0.25") @Positive @DecimalMax("1") double heapShare,
    @DefaultValue("1GB") DataSize maxUpload) {

  public Jobs.Limits limits() {
    long heap = maxMemory == null ? Runtime.getRuntime().maxMemory() / 20 : maxMemory.toBytes();
    return new Jobs.Limits(threads, queue, kept, expiry, maxSize.toBytes(), heap);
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
