package io.marquee.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OneLineTest {
  @Test
  void everyControlCharacterIsReplaced() {
    assertThat(OneLine.of("a\r\nb\u001b[0m\u009bc")).isEqualTo("a??b?[0m?c");
  }

  @Test
  void longTextIsCutBetweenCharacters() {
    assertThat(OneLine.of("a\t🎬b", ' ', 3)).isEqualTo("a 🎬...");
    assertThat(OneLine.of("a\t🎬", ' ', 3)).isEqualTo("a 🎬");
  }
}
