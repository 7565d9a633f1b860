package io.marquee.web;

import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.time.Duration;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpMethod;
import org.springframework.web.server.WebFilter;

/** Bounds on what clients hold open. The routes that take bodies time those themselves. */
@Configuration(proxyBeanMethods = false)
class Connections {
  @Bean
  NettyServerCustomizer connectionLimit(LimitSettings limits) {
    int limit =
        (int)
            Numbers.whole(
                "marquee.limits.max-connections", limits.maxConnections(), 1, Integer.MAX_VALUE);
    return server -> server.maxConnections(limit);
  }

  /** A client that never reads its answer would otherwise keep that in memory. */
  @Bean
  WebFilter answerTimeLimit(LimitSettings limits) {
    Duration limit =
        Durations.parsePositive("marquee.limits.max-answer-time", limits.maxAnswerTime());
    return (exchange, chain) ->
        exchange.getRequest().getMethod().equals(HttpMethod.GET)
            ? chain.filter(exchange).timeout(limit)
            : chain.filter(exchange);
  }
}
