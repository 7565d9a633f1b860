package io.marquee.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A gauge whose series are listed afresh for each scrape. Not thread-safe. */
final class GaugeSeries {
  private final MultiGauge gauge;
  private final List<MultiGauge.Row<?>> rows = new ArrayList<>();

  GaugeSeries(MeterRegistry registry, String name, String description) {
    this.gauge = MultiGauge.builder(name).description(description).register(registry);
  }

  /** A null value has no series. */
  void add(Tags tags, @Nullable Number value) {
    if (value != null) {
      rows.add(MultiGauge.Row.of(tags, value));
    }
  }

  /** Replaces the series with those added since the last call. */
  void publish() {
    gauge.register(List.copyOf(rows), true);
    rows.clear();
  }
}
