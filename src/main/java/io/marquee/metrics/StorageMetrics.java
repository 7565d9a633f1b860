package io.marquee.metrics;

import io.marquee.service.StorageKeeper;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * The data folder of a service that runs alone. In the demo, which has none, these stay at zero.
 */
public record StorageMetrics(Optional<StorageKeeper> keeper) implements MeterBinder {
  @Override
  public void bindTo(MeterRegistry registry) {
    counter(
        registry,
        "marquee.storage.failures",
        "Syncs, snapshots and clean-ups in the background that failed",
        StorageKeeper::failures);
    counter(
        registry,
        "marquee.journal.failures",
        "Changes refused because the journal could not be written",
        each -> (double) each.storage().failedWrites());
    counter(
        registry,
        "marquee.snapshots",
        "Snapshots taken",
        each -> (double) each.storage().snapshotsTaken());
    Gauge.builder(
            "marquee.journal.size",
            () -> keeper.map(each -> each.storage().journalBytes()).orElse(0L))
        .description("The journal files that are kept")
        .baseUnit("bytes")
        .register(registry);
    Gauge.builder(
            "marquee.snapshot.pause",
            () -> keeper.map(each -> each.storage().snapshotPause().toNanos() / 1e9).orElse(0.0))
        .description("How long the last snapshot held up ingest")
        .baseUnit("seconds")
        .register(registry);
  }

  private void counter(
      MeterRegistry registry,
      String name,
      String description,
      ToDoubleFunction<StorageKeeper> value) {
    FunctionCounter.builder(name, this, own -> own.keeper.map(value::applyAsDouble).orElse(0.0))
        .description(description)
        .register(registry);
  }
}
