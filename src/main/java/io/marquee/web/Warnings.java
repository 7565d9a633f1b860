package io.marquee.web;

import io.marquee.event.Micros;
import io.marquee.store.Backend;
import io.marquee.store.Blueprint;
import io.marquee.store.Freshness;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Says when an answer rests on no events, or on old ones. */
@Component
final class Warnings {
  static final String NO_EVENTS = "No events yet: POST some to /events.";

  /** Describes the field that goes with the warning of a shortfall. */
  static final String PARTIAL =
      "Present, and true, if a cluster is behind its log and may lack acknowledged events";

  private final Clock wallClock;
  private final long patience;

  Warnings(Clock wallClock, Blueprint blueprint) {
    this.wallClock = wallClock;
    this.patience = Micros.of(blueprint.tuning().period().plus(blueprint.tuning().lateness()));
  }

  /** The answer's shortfall if it has one, and then the others. */
  static List<String> of(Backend.Answer<?> answer, List<String> others) {
    return Stream.concat(Stream.ofNullable(answer.shortfall()), others.stream()).toList();
  }

  List<String> about(Freshness freshness) {
    List<String> warnings = new ArrayList<>();
    if (freshness.empty()) {
      warnings.add(NO_EVENTS);
      return warnings;
    }
    if (Micros.of(wallClock.instant()) - freshness.clock() > patience) {
      warnings.add(
          "The newest event is from %s. Unless this is a backfill, the logs have stopped arriving."
              .formatted(Micros.toInstant(freshness.clock())));
    }
    if (freshness.clock() - freshness.lastRequest() > patience) {
      warnings.add(
          "This node has sent no request since %s."
              .formatted(Micros.toInstant(freshness.lastRequest())));
    }
    return warnings;
  }
}
