package io.marquee.web;

import io.marquee.event.Micros;
import io.marquee.store.LiveState;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.function.LongSupplier;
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
    FunctionCounter.builder("marquee.forgotten.videos", state, LiveState::forgottenVideos)
        .description("The coldest videos, forgotten to keep the state within its limits")
        .register(registry);
    Gauge.builder("marquee.state.size", state::memoryBytes)
        .description("The heap that the state takes, by its own estimate")
        .baseUnit("bytes")
        .register(registry);
    fullness(registry, "memory", state::memoryBytes, state.limits().memoryBytes());
    fullness(registry, "videos", state::videoCount, state.limits().videos());
    fullness(registry, "nodes", () -> state.nodes().size(), state.limits().nodes());
    Gauge.builder("marquee.nodes", () -> state.nodes().size())
        .description("Nodes that have sent a request")
        .register(registry);
    Gauge.builder("marquee.clock", () -> Micros.toSeconds((double) state.clock()))
        .description("The newest event time accepted, since 1970")
        .baseUnit("seconds")
        .register(registry);
  }

  private static void fullness(MeterRegistry registry, String limit, LongSupplier used, long most) {
    Gauge.builder("marquee.state.used.ratio", () -> (double) used.getAsLong() / (double) most)
        .description("How near the state is to each of its limits")
        .tag("limit", limit)
        .register(registry);
  }
}
