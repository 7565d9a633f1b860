package io.marquee.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.Source;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.simulate.scenario.ScenarioReader;
import io.marquee.simulate.trace.EventCollector;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.TraceFile;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs scenarios in the test's own process, and reads their results as a client would. */
public final class Simulator {
  public static final MemoryBudget MEMORY = MemoryBudget.shareOfHeap(0.9);

  private record Events(String name, List<Event> events) implements TrafficSource {
    @Override
    public Traffic load(MemoryBudget memory, Progress progress) {
      return Traffic.real(trace(events), List.of());
    }
  }

  private Simulator() {}

  public static Trace trace(List<Event> events) {
    EventCollector collector = new EventCollector(MEMORY);
    collector.accept(EventBatch.of(events));
    return collector.toTrace();
  }

  public static TrafficSource of(List<Event> events) {
    return new Events("events", events);
  }

  public static TrafficSource of(Path file) {
    return new TraceFile(file, file.getFileName().toString(), Mapping.DEFAULT, Source.DEFAULT);
  }

  /** {@code trace} is null for a scenario that has a workload. */
  public static Outcome outcome(String scenario, TrafficSource trace) {
    Resources resources = new Resources(run -> trace, MEMORY, 2);
    try {
      return Simulations.prepare(ScenarioReader.read(scenario.getBytes(UTF_8)), resources)
          .run(Progress.NONE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode run(String scenario, TrafficSource trace) {
    return json(outcome(scenario, trace));
  }

  public static JsonNode json(Outcome outcome) {
    return JsonMapper.shared().valueToTree(outcome.result());
  }

  /** One field of every result, by policy and within it by capacity. */
  public static double[] column(JsonNode output, String field) {
    return output.get("results").valueStream().mapToDouble(r -> r.get(field).asDouble()).toArray();
  }
}
