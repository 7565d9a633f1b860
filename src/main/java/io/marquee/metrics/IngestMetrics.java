package io.marquee.metrics;

import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.springframework.stereotype.Component;

/** What came in, what became of it, and how far behind each node's events are. */
@Component
public final class IngestMetrics {
  private final MeterRegistry registry;
  private final NodeLabels labels;
  private final Clock clock;
  private final Counter accepted;
  private final Counter ignored;
  private final Counter rejected;
  private final Counter duplicate;
  private final Map<String, AtomicLong> newestByLabel = new ConcurrentHashMap<>();

  IngestMetrics(MeterRegistry registry, NodeLabels labels, Clock clock) {
    this.registry = registry;
    this.labels = labels;
    this.clock = clock;
    this.accepted = events("accepted");
    this.ignored = events("ignored");
    this.rejected = events("rejected");
    this.duplicate = events("duplicate");
    // A series that starts at one shows no increase.
    IntStream.of(400, 408, 413, 422, 503).forEach(this::refusals);
  }

  public void watchInFlight(Supplier<Number> bytes) {
    Gauge.builder("marquee.ingest.in.flight", bytes)
        .description("Memory held by the bodies being read")
        .baseUnit("bytes")
        .register(registry);
  }

  public void applied(EventBatch batch) {
    accepted.increment(batch.size());
    long[] newest = new long[batch.nodes().size()];
    for (int row = 0; row < batch.size(); row++) {
      newest[batch.nodeIndex(row)] = Math.max(newest[batch.nodeIndex(row)], batch.time(row));
    }
    for (int node = 0; node < newest.length; node++) {
      long time = newest[node];
      newestByLabel
          .computeIfAbsent(labels.of(batch.nodes().get(node)), label -> lagGauge(label, time))
          .accumulateAndGet(time, Math::max);
    }
  }

  public void leftOut(long ignoredRows, long rejectedRows) {
    ignored.increment((double) ignoredRows);
    rejected.increment((double) rejectedRows);
  }

  public void repeated(EventBatch batch) {
    duplicate.increment(batch.size());
  }

  public void refused(int status) {
    refusals(status).increment();
  }

  private Counter refusals(int status) {
    return Counter.builder("marquee.ingest.refusals")
        .description("Bodies refused whole, by HTTP status")
        .tag("status", Integer.toString(status))
        .register(registry);
  }

  private AtomicLong lagGauge(String label, long time) {
    AtomicLong newest = new AtomicLong(time);
    Gauge.builder("marquee.ingest.lag", newest, this::secondsSince)
        .description("The wall clock less the time of the node's newest event")
        .baseUnit("seconds")
        .tag("node", label)
        .register(registry);
    return newest;
  }

  private double secondsSince(AtomicLong time) {
    return Micros.toSeconds((double) Math.max(0, Micros.of(clock.instant()) - time.get()));
  }

  private Counter events(String outcome) {
    return Counter.builder("marquee.events")
        .description("Rows received, by what became of them")
        .tag("outcome", outcome)
        .register(registry);
  }
}
