package io.marquee.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** How long answered queries took, waiting included. */
@Component
public final class QueryMetrics {
  public static final String NONE = "none";

  private final MeterRegistry registry;
  private final Meter.MeterProvider<Timer> timers;

  QueryMetrics(MeterRegistry registry) {
    this.registry = registry;
    this.timers =
        Timer.builder("marquee.query.duration")
            .description("Time to answer a query")
            .serviceLevelObjectives(
                LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 1000, 5000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .withRegistry(registry);
    // So that the histogram is there before the first query.
    timers.withTags("route", "top", "estimator", "auto");
  }

  public <T> Mono<T> timed(String route, String estimator, Mono<T> answer) {
    Timer.Sample sample = Timer.start(registry);
    return answer.doOnNext(
        done -> sample.stop(timers.withTags("route", route, "estimator", estimator)));
  }
}
