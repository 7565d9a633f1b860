package io.marquee.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.input.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServiceUrlTest {
  @ParameterizedTest
  @CsvSource({
    "localhost:8080, http://localhost:8080/events",
    "' https://cdn.example/marquee// ', https://cdn.example/marquee/events",
    "http://localhost:8080/events/, http://localhost:8080/events",
    "http://events, http://events/events"
  })
  void eventsGoToOnePathHoweverTheAddressIsTyped(String typed, String events) {
    assertThat(ServiceUrl.ofSender(typed) + "/events").isEqualTo(events);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "http://", "ftp://m", "http://m:99999", "http://m?a=1", "http://m#a", "a b"})
  void anAddressThatPathsCannotFollowIsRefused(String url) {
    assertThatThrownBy(() -> ServiceUrl.parse(url)).isInstanceOf(BadInputException.class);
  }
}
