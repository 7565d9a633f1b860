package io.marquee.web.rankings;

import io.marquee.config.QuerySettings;
import io.marquee.metrics.QueryMetrics;
import io.marquee.store.Backend;
import io.marquee.web.http.Blocking;
import io.marquee.web.http.UnknownParameters;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

@RestController
@Tag(name = "Rankings")
class KController implements DisposableBean {
  private static final int MOST_WAITING = 32;

  /** An answer takes many trials, so these queries get one core between them. */
  private final Scheduler worker = Schedulers.newBoundedElastic(1, MOST_WAITING, "choose-k");

  private final Backend backend;
  private final QuerySettings settings;
  private final QueryMetrics metrics;

  KController(Backend backend, QuerySettings settings, QueryMetrics metrics) {
    this.backend = backend;
    this.settings = settings;
    this.metrics = metrics;
  }

  @GetMapping("/recommended-k")
  @Operation(summary = "The k that MIPD needs, for a Zipf law or for measured demand")
  Mono<KResponse> recommendedK(
      @ParameterObject KParameters parameters, ServerWebExchange exchange) {
    return metrics.timed(
        "recommended-k",
        QueryMetrics.NONE,
        Blocking.call(
            () ->
                KResponse.of(
                    backend.ask(state -> parameters.toQuestion(state, settings.maxC())),
                    UnknownParameters.of(exchange)),
            worker));
  }

  @Override
  public void destroy() {
    worker.dispose();
  }
}
