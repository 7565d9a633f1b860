package io.marquee.web;

import io.marquee.event.Micros;
import io.marquee.store.Freshness;
import io.marquee.store.LiveState;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;

/** Says when an answer rests on no events, or on old ones. */
@Component
final class Warnings {
  static final String NO_EVENTS = "No events yet: POST some to /events.";

  private final Clock wallClock;
  private final long patience;

  Warnings(Clock wallClock, LiveState state) {
    this.wallClock = wallClock;
    this.patience = Micros.of(state.tuning().period().plus(state.tuning().lateness()));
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
