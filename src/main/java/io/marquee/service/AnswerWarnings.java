package io.marquee.service;

import io.marquee.event.Micros;
import io.marquee.store.Backend;
import io.marquee.store.Blueprint;
import io.marquee.store.Freshness;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Says when an answer rests on no events, or on old ones, or on a mapping that looks wrong. */
public final class AnswerWarnings {
  static final String NO_EVENTS = "No events yet: POST some to /events.";

  /** Describes the field that goes with the warning of a shortfall. */
  public static final String PARTIAL =
      "Present, and true, if a cluster is behind its log and may lack acknowledged events";

  private final Backend backend;
  private final MappingMonitor monitor;
  private final Clock wallClock;
  private final long patienceMicros;

  public AnswerWarnings(
      Clock wallClock, Blueprint blueprint, Backend backend, MappingMonitor monitor) {
    this.backend = backend;
    this.monitor = monitor;
    this.wallClock = wallClock;
    this.patienceMicros =
        Micros.of(blueprint.tuning().period().plus(blueprint.tuning().lateness()));
  }

  /** The answer's shortfall if it has one, and then the others. */
  public static List<String> of(Backend.Answer<?> answer, List<String> others) {
    return Stream.concat(Stream.ofNullable(answer.shortfall()), others.stream()).toList();
  }

  /** The same, and then those about the request's parameters. */
  public static List<String> of(
      Backend.Answer<?> answer, List<String> others, List<String> ofRequest) {
    return Stream.concat(of(answer, others).stream(), ofRequest.stream()).toList();
  }

  /** For after a query, which in a cluster has just heard from the other replicas. */
  public List<String> aboutMapping() {
    Map<String, String> findings = new TreeMap<>(backend.findingsOfPeers());
    findings.putAll(monitor.findings());
    return findings.values().stream()
        .map(
            finding ->
                "The mapping of URLs to videos looks wrong: %s Run `inspect LOG` on a recent log."
                    .formatted(finding))
        .toList();
  }

  /** For an answer that is kept, and so can say nothing of the wall clock. */
  public List<String> lasting(Freshness freshness) {
    return freshness.empty() ? List.of(NO_EVENTS) : aboutMapping();
  }

  public List<String> aboutRanking(Freshness freshness) {
    return Stream.concat(about(freshness).stream(), aboutMapping().stream()).toList();
  }

  public List<String> about(Freshness freshness) {
    List<String> warnings = new ArrayList<>();
    if (freshness.empty()) {
      warnings.add(NO_EVENTS);
      return warnings;
    }
    if (Micros.of(wallClock.instant()) - freshness.clock() > patienceMicros) {
      warnings.add(
          "The newest event is from %s. Unless this is a backfill, the logs have stopped arriving."
              .formatted(Micros.toInstant(freshness.clock())));
    }
    if (freshness.clock() - freshness.lastRequest() > patienceMicros) {
      warnings.add(
          "This node has sent no request since %s."
              .formatted(Micros.toInstant(freshness.lastRequest())));
    }
    return warnings;
  }
}
