package io.marquee.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ByteRangesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bytes=0-1         |   0 |   1 |  -1
          bytes 100-199/500 | 100 | 199 | 500
          bytes 100-199/*   | 100 | 199 |  -1
          bytes */500       |  -1 |  -1 | 500
          bytes=100-        | 100 |  -1 |  -1
          bytes=-200        |  -1 | 200 |  -1
          bytes=0-9,20-29   |   0 |  -1 |  -1
          7-8               |   7 |   8 |  -1
          4096              |4096 |  -1 |  -1
          bytes             |  -1 |  -1 |  -1
          """)
  void readsTheNumbersThatAreThere(String range, long first, long last, long total) {
    byte[] line = ("9" + range + "9-9/9").getBytes(UTF_8);
    int end = 1 + range.length();

    assertThat(ByteRanges.first(line, 1, end)).isEqualTo(first);
    assertThat(ByteRanges.last(line, 1, end)).isEqualTo(last);
    assertThat(ByteRanges.total(line, 1, end)).isEqualTo(total);
  }
}
