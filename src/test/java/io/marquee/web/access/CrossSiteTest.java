package io.marquee.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.HttpMethod;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;

class CrossSiteTest {
  @ParameterizedTest
  @CsvSource({
    "POST, localhost:8080, , , true, false",
    "POST, localhost:8080, http://localhost:8080, same-origin, true, false",
    "GET, localhost:8080, https://other.example, cross-site, true, false",
    "POST, localhost:8080, https://other.example, , true, true",
    "DELETE, localhost:8080, , cross-site, true, true",
    "POST, localhost:8080, http://localhost:3000, same-site, true, true",
    "POST, localhost:8080, http://localhost:3000, , true, true",
    "POST, localhost:8080, null, , false, true",
    "POST, rebound.example:8080, http://rebound.example:8080, , true, true",
    "POST, marquee.example, https://marquee.example, , false, false",
    "POST, 10.0.0.7:8080, https://marquee.example, same-origin, false, false"
  })
  void onlyAnotherSitesWritesAreRefused(
      String method,
      String host,
      String origin,
      String site,
      boolean loopbackOnly,
      boolean refused) {
    var request =
        MockServerHttpRequest.method(HttpMethod.valueOf(method), "/events").header("Host", host);
    if (origin != null) {
      request.header("Origin", origin);
    }
    if (site != null) {
      request.header("Sec-Fetch-Site", site);
    }
    assertThat(CrossSite.isWrite(request.build(), loopbackOnly)).isEqualTo(refused);
  }
}
