package io.marquee.web.http;

import io.marquee.metrics.ScrapedMetrics;
import java.util.List;
import java.util.concurrent.Executors;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Brings {@link ScrapedMetrics} up to date on the way into a scrape. */
@Component
final class ScrapeFilter implements WebFilter {
  private final List<ScrapedMetrics> metrics;

  ScrapeFilter(List<ScrapedMetrics> metrics) {
    this.metrics = metrics;
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    String path = exchange.getRequest().getPath().pathWithinApplication().value();
    return path.equals("/actuator/prometheus")
        ? Blocking.call(Executors.callable(() -> metrics.forEach(ScrapedMetrics::refresh)))
            .then(chain.filter(exchange))
        : chain.filter(exchange);
  }
}
