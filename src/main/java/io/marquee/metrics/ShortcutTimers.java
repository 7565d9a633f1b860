package io.marquee.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Spring's own timers of requests, for the posts of events that are answered ahead of Spring. */
@Component
public final class ShortcutTimers {
  private static final Tags ROUTE =
      Tags.of("method", "POST", "uri", "/events", "error", "none", "exception", "none");

  private final Map<Integer, Timer> byStatus = new ConcurrentHashMap<>();
  private final MeterRegistry registry;

  ShortcutTimers(MeterRegistry registry) {
    this.registry = registry;
  }

  public void record(int status, long nanos) {
    byStatus.computeIfAbsent(status, this::timerFor).record(nanos, TimeUnit.NANOSECONDS);
  }

  private Timer timerFor(int status) {
    HttpStatus.Series series = HttpStatus.Series.valueOf(status);
    String outcome = series == HttpStatus.Series.SUCCESSFUL ? "SUCCESS" : series.name();
    return registry.timer(
        "http.server.requests", ROUTE.and("status", Integer.toString(status), "outcome", outcome));
  }
}
