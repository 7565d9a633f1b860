package io.marquee.agent;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.marquee.client.Answer;
import io.marquee.guide.EdgeGuide;
import io.marquee.guide.GuideStatus;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tools.jackson.databind.json.JsonMapper;

/** Tells the service and the operator how the agent stands. */
final class StatusReporter {
  /**
   * What {@code /status} answers.
   *
   * @param requestsRead the log's requests for objects in the cache, which are not all its lines
   */
  record StatusBody(
      @JsonUnwrapped AgentReport report, long requestsRead, long guidanceOverdueSeconds) {}

  private static final Duration REPORT_EVERY = Duration.ofSeconds(10);
  private static final long NOTE_EVERY_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final AgentOptions options;
  private final Instant since;
  private final SteeringLoop steering;
  private final LogShipper shipper;
  private final ActiveWarnings warnings;
  private final Consumer<String> notes;
  private final Set<EdgeGuide.State> noted = EnumSet.noneOf(EdgeGuide.State.class);
  private long notedNanos = System.nanoTime();

  StatusReporter(
      AgentOptions options,
      Instant since,
      SteeringLoop steering,
      LogShipper shipper,
      ActiveWarnings warnings,
      Consumer<String> notes) {
    this.options = options;
    this.since = since;
    this.steering = steering;
    this.shipper = shipper;
    this.warnings = warnings;
    this.notes = notes;
  }

  /** Any thread may call it. */
  StatusBody status() {
    SteeringLoop.Snapshot now = steering.snapshot();
    GuideStatus guide = now.guide();
    return new StatusBody(
        new AgentReport(
            options.node(),
            since,
            options.observes(),
            guide.state(),
            now.reason(),
            warnings.list(),
            guide.savings(),
            guide.capacity(),
            guide.objects(),
            guide.requests(),
            guide.matchedRequests(),
            now.touches(),
            now.absentTouches(),
            shipper.unshippedBytes(),
            shipper.gaps()),
        now.requests(),
        now.overdue().toSeconds());
  }

  /** Sends one report, and says how long to wait before the next. */
  Duration report() {
    AgentReport report = status().report();
    note(report);
    String fault = post(report);
    warnings.set(
        ActiveWarnings.Condition.REPORTS,
        !fault.isEmpty(),
        () -> "savings cannot be reported: " + fault);
    return REPORT_EVERY;
  }

  /** The operator is told of each state once, and then of how things stand, every ten minutes. */
  private void note(AgentReport report) {
    if (System.nanoTime() - notedNanos >= NOTE_EVERY_NANOS) {
      noted.clear();
      notedNanos = System.nanoTime();
    }
    if (noted.add(report.state())) {
      notes.accept(StatusText.summary(report));
    }
  }

  /** Returns the fault, or empty text. */
  private String post(AgentReport report) {
    try {
      Answer answer =
          options
              .service()
              .post(
                  "/events/agent-report",
                  Map.of("Content-Type", "application/json"),
                  JsonMapper.shared().writeValueAsBytes(report));
      return answer.status() / 100 == 2 ? "" : answer.describe(options.service().url());
    } catch (IOException e) {
      return ActiveWarnings.causeOf(e);
    }
  }
}
