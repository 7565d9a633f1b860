package io.marquee.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.Micros;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JournalWindowTest {
  private static final long CLOCK = Micros.of(Instant.parse("2026-03-10T09:00:00Z"));

  @ParameterizedTest
  @CsvSource({
    "yesterday, 2026-03-09T00:00:00Z, 2026-03-10T00:00:00Z",
    "Today, 2026-03-10T00:00:00Z, 2026-03-11T00:00:00Z",
    "6h, 2026-03-10T03:00:00Z, 2026-03-10T09:00:00.000001Z",
    "all, 1970-01-01T00:00:00Z, 2026-03-10T09:00:00.000001Z",
    "2026-03-01, 2026-03-01T00:00:00Z, 2026-03-02T00:00:00Z",
    "2026-03-01T18:00:00+01:00/2026-03-02, 2026-03-01T17:00:00Z, 2026-03-02T00:00:00Z"
  })
  void countsBackFromTheClock(String text, Instant from, Instant to) {
    assertThat(JournalWindow.parse(text, CLOCK))
        .isEqualTo(new JournalWindow(Micros.of(from), Micros.of(to)));
  }

  @Test
  void namesTheFormsItTakes() {
    assertThatThrownBy(() -> JournalWindow.parse("last week", CLOCK))
        .hasMessageContaining("all, today, yesterday");
  }
}
