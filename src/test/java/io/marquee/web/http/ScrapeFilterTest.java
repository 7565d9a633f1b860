package io.marquee.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import reactor.core.publisher.Mono;

class ScrapeFilterTest {
  @ParameterizedTest
  @CsvSource({
    "/actuator/prometheus, 1",
    "/console/actuator/prometheus, 0",
    "/actuator/health/actuator/prometheus, 0"
  })
  void onlyAScrapeStartsARefresh(String path, int expected) {
    AtomicInteger refreshes = new AtomicInteger();
    new ScrapeFilter(List.of(refreshes::incrementAndGet))
        .filter(MockServerWebExchange.from(MockServerHttpRequest.get(path)), next -> Mono.empty())
        .block();
    assertThat(refreshes).hasValue(expected);
  }
}
