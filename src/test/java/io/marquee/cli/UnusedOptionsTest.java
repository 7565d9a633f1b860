package io.marquee.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** What a command leaves out, of its options or of its input, it says on standard error. */
class UnusedOptionsTest {
  private static final String CONFIDENCE = "--workload=confidence:trials=1";

  private record Ended(int exitCode, String out, String err) {}

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"capacity=5", "policy=lru", "warmup=1h", "mode=on-demand"})
  void confidenceRefusesTheSettingsOfAReplay(String flag) {
    Ended ended = run("simulate", CONFIDENCE, "--" + flag);
    assertThat(ended.exitCode()).isEqualTo(2);
    assertThat(ended.err()).contains("takes no " + flag.replaceAll("=.*", ""));
  }

  @Test
  void butNotThoseThatItSharesWithOtherRuns() throws IOException {
    String shared = "capacity: 5\nruns:\n  - workload: confidence:trials=1\n";
    assertThat(run("simulate", file("a.yaml", shared), "--warmup=1h").exitCode()).isZero();
    assertThat(run("simulate", file("b.yaml", shared + "    capacity: 6\n")).err())
        .contains("takes no capacity");
  }

  @Test
  void skippedRowsAreToldOfBesideTheJson() throws IOException {
    String trace = file("t.csv", "time,video\n1767225600,a\nnever,b\n1767225601,a\n");
    Ended ended = run("simulate", "--trace", trace, "--policy=lru", "--json");
    String warning = JsonMapper.shared().readTree(ended.out()).at("/runs/0/warnings/0").asString();
    assertThat(ended.exitCode()).isZero();
    assertThat(ended.err()).contains("marquee: " + warning).contains("never");
  }

  @Test
  void flagsForReadingALogAreToldOfWhenThereIsNone() {
    Ended ended = run("simulate", CONFIDENCE, "--node=a", "--no-cmcd");
    assertThat(ended.exitCode()).isZero();
    assertThat(ended.err()).contains("--node", "--no-cmcd").doesNotContain("--pattern");
    assertThat(run("simulate", CONFIDENCE).err()).doesNotContain("marquee:");
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private static Ended run(String... args) {
    PrintStream usualOut = System.out;
    PrintStream usualErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      return new Ended(Main.run(args), out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(usualOut);
      System.setErr(usualErr);
    }
  }
}
