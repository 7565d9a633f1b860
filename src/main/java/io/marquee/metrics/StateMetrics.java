package io.marquee.metrics;

import io.marquee.event.Micros;
import io.marquee.job.Job;
import io.marquee.job.Jobs;
import io.marquee.store.Backend;
import io.marquee.store.Intake;
import io.marquee.store.LiveState;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.springframework.stereotype.Component;

/** The size and age of the state and the jobs that this process holds. */
@Component
final class StateMetrics implements MeterBinder {
  private final Backend backend;
  private final Jobs jobs;

  StateMetrics(Backend backend, Jobs jobs) {
    this.backend = backend;
    this.jobs = jobs;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("marquee.tracked.videos", () -> each(LiveState::videoCount).sum())
        .description("Videos with state at any node")
        .register(registry);
    FunctionCounter.builder(
            "marquee.forgotten.videos", this, own -> own.each(LiveState::forgottenVideos).sum())
        .description("The coldest videos, forgotten to keep the state within its limits")
        .register(registry);
    Gauge.builder("marquee.state.size", () -> each(LiveState::memoryBytes).sum())
        .description("The heap that the state takes, by its own estimate")
        .baseUnit("bytes")
        .register(registry);
    fullness(
        registry,
        "memory",
        state -> (double) state.memoryBytes() / (double) state.limits().memoryBytes());
    fullness(registry, "videos", state -> (double) state.videoCount() / state.limits().videos());
    fullness(registry, "nodes", state -> (double) state.nodeCount() / state.limits().nodes());
    Gauge.builder("marquee.nodes", () -> most(LiveState::nodeCount))
        .description("Nodes that have sent a request")
        .register(registry);
    Gauge.builder("marquee.clock", () -> Micros.toSeconds(most(LiveState::clock)))
        .description("The newest event time accepted, since 1970")
        .baseUnit("seconds")
        .register(registry);
    Gauge.builder(
            "marquee.ingest.open.views",
            () -> backend.held().stream().mapToInt(Intake::openViews).sum())
        .description("Places in use in the table that folds requests into views")
        .register(registry);
    for (Job.State state : Job.State.values()) {
      Gauge.builder(
              "marquee.jobs",
              () -> jobs.list().stream().filter(job -> job.status().state() == state).count())
          .description("Jobs that have not expired")
          .tag("state", state.label())
          .register(registry);
    }
  }

  private void fullness(MeterRegistry registry, String limit, ToDoubleFunction<LiveState> ratio) {
    Gauge.builder("marquee.state.used.ratio", () -> most(ratio))
        .description("How near the state is to each of its limits")
        .tag("limit", limit)
        .register(registry);
  }

  private double most(ToDoubleFunction<LiveState> measure) {
    return each(measure).max().orElse(0);
  }

  private DoubleStream each(ToDoubleFunction<LiveState> measure) {
    return backend.held().stream().map(Intake::state).mapToDouble(measure);
  }
}
