package io.marquee.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.springframework.http.HttpStatus;

/** Spring's own timers of requests, for a route that is answered before Spring can time it. */
public final class RouteTimers {
  private final Map<Integer, Timer> byStatus = new ConcurrentHashMap<>();
  private final MeterRegistry registry;
  private final Tags route;

  public RouteTimers(MeterRegistry registry, String method, String path) {
    this.registry = registry;
    this.route = Tags.of("method", method, "uri", path, "error", "none", "exception", "none");
  }

  public void record(int status, long nanos) {
    byStatus.computeIfAbsent(status, this::timerFor).record(nanos, TimeUnit.NANOSECONDS);
  }

  private Timer timerFor(int status) {
    HttpStatus.Series series = HttpStatus.Series.valueOf(status);
    String outcome = series == HttpStatus.Series.SUCCESSFUL ? "SUCCESS" : series.name();
    return registry.timer(
        "http.server.requests", route.and("status", Integer.toString(status), "outcome", outcome));
  }
}
