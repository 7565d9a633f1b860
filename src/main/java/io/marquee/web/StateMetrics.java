package io.marquee.web;

import io.marquee.event.Micros;
import io.marquee.store.LiveState;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.stereotype.Component;

/** The size and age of the live state. */
@Component
final class StateMetrics implements MeterBinder {
  private final LiveState state;

  StateMetrics(LiveState state) {
    this.state = state;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("marquee.tracked.videos", state::videoCount)
        .description("Videos with state at any node")
        .register(registry);
    Gauge.builder("marquee.nodes", () -> state.nodes().size())
        .description("Nodes that have sent a request")
        .register(registry);
    Gauge.builder("marquee.clock", () -> Micros.toSeconds((double) state.clock()))
        .description("The newest event time accepted, since 1970")
        .baseUnit("seconds")
        .register(registry);
  }
}
