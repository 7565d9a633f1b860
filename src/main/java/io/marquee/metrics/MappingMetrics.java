package io.marquee.metrics;

import io.marquee.ingest.check.Symptom;
import io.marquee.service.MappingMonitor;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.stereotype.Component;

/** Whether the mapping of URLs to videos looks wrong. */
@Component
final class MappingMetrics implements MeterBinder {
  private final MappingMonitor monitor;

  MappingMetrics(MappingMonitor monitor) {
    this.monitor = monitor;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    for (Symptom symptom : Symptom.values()) {
      Gauge.builder("marquee.mapping.suspect", () -> monitor.shows(symptom) ? 1 : 0)
          .description("1 while recent requests suggest that URLs are mapped to the wrong videos")
          .tag("symptom", symptom.label())
          .register(registry);
    }
  }
}
