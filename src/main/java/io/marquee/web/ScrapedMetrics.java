package io.marquee.web;

import java.util.concurrent.Executors;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Metrics whose series depend on the state, and so are brought up to date on the way into a scrape.
 */
public interface ScrapedMetrics extends WebFilter {
  /** It may block. */
  void refresh();

  @Override
  default Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    return exchange
            .getRequest()
            .getPath()
            .pathWithinApplication()
            .value()
            .equals("/actuator/prometheus")
        ? Blocking.call(Executors.callable(this::refresh)).then(chain.filter(exchange))
        : chain.filter(exchange);
  }
}
