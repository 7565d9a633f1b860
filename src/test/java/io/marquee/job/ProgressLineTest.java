package io.marquee.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
  @Test
  void aTerminalLineIsRewrittenAndThenErased() {
    String erase = "\r" + " ".repeat(7) + "\r";
    assertThat(shown(true)).isEqualTo(" 25% go" + erase + " 50% go" + erase);
  }

  @Test
  void aLogGetsWholeLinesNowAndThen() {
    assertThat(shown(false).lines()).containsExactly(" 25% go");
  }

  private static String shown(boolean terminal) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    AtomicLong nanos = new AtomicLong();
    try (ProgressLine line = new ProgressLine(new PrintStream(out), terminal, nanos::get)) {
      for (int second = 0; second < 3; second++) {
        line.update("go", second / 4.0);
        nanos.addAndGet(1_000_000_000);
      }
    }
    return out.toString();
  }
}
