package io.marquee.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({"30m,PT30M,30m", "1.5H,PT90M,90m", "48h,P2D,2d", "250ms,PT0.25S,250ms", "0,PT0S,0s"})
  void readsAndWrites(String text, Duration value, String written) {
    assertThat(Durations.parse("period", text)).isEqualTo(value);
    assertThat(Durations.format(value)).isEqualTo(written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "30", "-1h", "1w", "h", "1e9d", "999999999999d"})
  void refusesAnythingElseByName(String text) {
    assertThatThrownBy(() -> Durations.parse("period", text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("period must be a duration such as");
  }
}
