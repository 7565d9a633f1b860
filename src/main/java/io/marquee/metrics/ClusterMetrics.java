package io.marquee.metrics;

import io.marquee.cluster.Cluster;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.function.ToDoubleFunction;

/** One replica's view of its cluster. */
public record ClusterMetrics(Cluster cluster) implements MeterBinder {
  @Override
  public void bindTo(MeterRegistry registry) {
    gauge(
        registry,
        "replicas",
        "Replicas in the cluster, as of the last rebalance",
        Cluster.Status::replicas);
    gauge(registry, "partitions", "Partitions of the log", Cluster.Status::partitions);
    gauge(
        registry,
        "held.partitions",
        "Partitions that this replica answers for",
        Cluster.Status::held);
    gauge(
        registry,
        "standby.partitions",
        "Partitions that it keeps a copy of",
        Cluster.Status::standbys);
    gauge(
        registry,
        "lag.seconds",
        "How far its slowest partition trails acknowledgements",
        status -> status.lag().toMillis() / 1e3);
    counter(
        registry,
        "write.failures",
        "Changes refused because Kafka did not confirm them",
        Cluster.Status::failedWrites);
    counter(
        registry,
        "bad.records",
        "Records in Kafka of which nothing could be read",
        Cluster.Status::badRecords);
    FunctionCounter.builder("marquee.cluster.log.gaps", cluster, Cluster::logGaps)
        .description("Times that Kafka had deleted records before they were read")
        .register(registry);
  }

  private void gauge(
      MeterRegistry registry,
      String name,
      String description,
      ToDoubleFunction<Cluster.Status> value) {
    Gauge.builder("marquee.cluster." + name, cluster, each -> value.applyAsDouble(each.status()))
        .description(description)
        .register(registry);
  }

  private void counter(
      MeterRegistry registry,
      String name,
      String description,
      ToDoubleFunction<Cluster.Status> value) {
    FunctionCounter.builder(
            "marquee.cluster." + name, cluster, each -> value.applyAsDouble(each.status()))
        .description(description)
        .register(registry);
  }
}
