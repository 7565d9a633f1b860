package io.marquee.service;

import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import io.marquee.simulate.trace.EventCollector;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficSource;
import io.marquee.store.Backend;
import io.marquee.store.NodeSummary;
import io.marquee.store.Rankings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets a simulation replay the service's own journal.
 *
 * <p>The journal has no index by time or node, so a run reads all of it and keeps the rows in its
 * window. Those are held in the heap, within the job's budget.
 */
public final class JournalTraces {
  private final Backend backend;
  private final Tuning tuning;
  private final boolean demo;

  public JournalTraces(Backend backend, Tuning tuning, boolean demo) {
    this.tuning = tuning;
    this.backend = backend;
    this.demo = demo;
  }

  /**
   * The traffic that a run with a {@code journal} asks for. Its warm-up comes before the window.
   */
  public TrafficSource open(Scenario run) {
    if (demo) {
      throw new BadInputException("the demo keeps no journal; upload a trace, or use a workload");
    }
    List<String> nodes =
        backend.ask(Rankings::nodes).inFull().stream().map(NodeSummary::node).toList();
    if (nodes.isEmpty()) {
      throw new BadInputException("the journal has no events yet");
    }
    String node = run.get(Setting.NODE);
    if (node != null && !nodes.contains(node)) {
      throw BadInputException.unknown("node", node, nodes);
    }
    JournalWindow asked =
        JournalWindow.parse(run.get(Setting.JOURNAL, ""), backend.ask(Rankings::clock).inFull());
    long warmup = Micros.of(Durations.parse("warmup", run.get(Setting.WARMUP, "0s")));
    return new Replayed(
        backend, new JournalWindow(Math.max(0, asked.from() - warmup), asked.to()), node, tuning);
  }

  private record Replayed(
      Backend backend, JournalWindow window, @Nullable String node, Tuning tuning)
      implements TrafficSource {
    @Override
    public String name() {
      return node == null ? "the journal" : "the journal of " + node;
    }

    @Override
    public Traffic load(MemoryBudget memory, Progress progress) throws IOException {
      EventCollector collector = new EventCollector(memory);
      CatalogueLookups catalogue = new CatalogueLookups(backend.listings());
      backend.replay(
          batch -> collector.accept(wantedIn(batch)),
          share -> progress.update("reading the journal", share));
      if (collector.isEmpty()) {
        throw new BadInputException(
            "%s has no request from %s to %s; marquee.journal.keep and max-size set its reach"
                .formatted(name(), Micros.toInstant(window.from()), Micros.toInstant(window.to())));
      }
      collector.videos().forEach(catalogue::expect);
      // Sizes come from the catalogue where it has them, as they do in plans.
      collector.overrideSizes(video -> catalogue.find(video).size());
      collector.markEstimates(video -> catalogue.find(video).hasEstimatedSize());
      Trace trace = collector.toTrace();
      long first = trace.time(0);
      List<String> warnings = new ArrayList<>(collector.warnings());
      if (window.from() > 0 && first - window.from() > Micros.HOUR) {
        warnings.add(
            "the first request that %s holds is at %s".formatted(name(), Micros.toInstant(first)));
      }
      return Traffic.real(trace, warnings);
    }

    private EventBatch wantedIn(EventBatch batch) {
      EventBatch wanted = new EventBatch();
      for (int row = 0; row < batch.size(); row++) {
        if (window.contains(batch.time(row)) && (node == null || node.equals(batch.node(row)))) {
          wanted.add(batch, row);
        }
      }
      return wanted;
    }
  }
}
