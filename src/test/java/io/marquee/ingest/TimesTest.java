package io.marquee.ingest;

import static io.marquee.ingest.Reading.T;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.Micros;
import io.marquee.input.BadInputException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1767323045",
        "1767323045.000",
        "1767323045,0",
        "1767323045000",
        "1767323045000000",
        "1767323045000000000",
        "1.767323045E9",
        "1,767,323,045",
        " 1767323045 ",
        "2026-01-02T03:04:05Z",
        "2026-01-02 03:04:05",
        "2026-01-02T04:04:05+0100",
        "2026-01-02T04:04:05+01",
        "2026-01-01t21:34:05.000000000-05:30",
        "20260102T030405Z",
        "2026-01-02 03:04:05 UTC",
        "2026-01-02T04:04:05+01:00[Europe/Paris]",
        "02/Jan/2026:04:04:05 +0100",
        "[02/Jan/2026:04:04:05 +0100]",
        "Fri, 02 Jan 2026 03:04:05 GMT",
        "January 2, 2026 3:04:05 AM",
        "2.1.2026 03:04:05"
      })
  void spellingsOfOneInstant(String text) {
    assertThat(Times.parse(text)).isEqualTo(T);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "now",
        "-1",
        "1e99",
        "NaN",
        "99999999999",
        "9999999999999999999999",
        "2026-02-30",
        "2026-01-02T24:30:00Z",
        "2026-01-02T03:04:05+25:00",
        "1969-12-31",
        "9999-01-01",
        "1/2/26",
        "13/13/2026",
        "02/Foo/2026:03:04:05 +0000",
        "2026-01-02T03:0x:05Z",
        "2026-01-02 13:00 PM"
      })
  void nonsenseIsRefused(String text) {
    assertThatThrownBy(() -> Times.parse(text)).isInstanceOf(BadInputException.class);
  }

  @Test
  void keepsMicrosecondsExactly() {
    assertThat(Times.parse("1767323045.123456789")).isEqualTo(T + 123_456);
    assertThat(Times.parse("1767323045123.456")).isEqualTo(T + 123_456);
    assertThat(Times.parse("1767323045123456789")).isEqualTo(T + 123_456);
    assertThat(new Times("", "ms").read("1500")).isEqualTo(1_500_000);
  }

  @Test
  void agreesWithTheJdk() {
    Random random = new Random(1);
    DateTimeFormatter common =
        DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss.SSSSSS Z", Locale.ENGLISH);
    for (int i = 0; i < 5000; i++) {
      long time = random.nextLong(1L << 53);
      OffsetDateTime local =
          Micros.toInstant(time).atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 57)));
      for (DateTimeFormatter format : List.of(common, DateTimeFormatter.ISO_OFFSET_DATE_TIME)) {
        assertThat(Times.parse(format.format(local))).isEqualTo(time);
      }
    }
  }
}
