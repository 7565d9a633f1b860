package io.marquee.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** A line that is read without picocli must mean what picocli would make of it. */
class PlainFlagsTest {
  private static final List<String> WORDS =
      List.of(
          "--trace",
          "--trace=a=b.csv",
          "--workload=vod:days=3",
          "--mode",
          "--unit=objects",
          "--period",
          "--warmup=1d",
          "--edges",
          "--seed=2",
          "--policy",
          "--policy=mipd:k=8|16",
          "--capacity",
          "--capacity=1,,2%,",
          "--capacity=,",
          "--seed=",
          "--json",
          "--",
          "-1",
          "lru",
          "a, b",
          "'a,b'",
          "\"a,b\"",
          "@file",
          "${user.home}",
          "=",
          "");

  @Test
  void aPlainLineGivesPicocliTheSameScenario() {
    Random random = new Random(1);
    int plainLines = 0;
    for (int round = 0; round < 3_000; round++) {
      List<String> line = random.ints(1 + round % 4, 0, WORDS.size()).mapToObj(WORDS::get).toList();
      SimulateCommand plain = SimulateCommand.ofPlainFlags(line);
      if (plain != null) {
        SimulateCommand parsed = new SimulateCommand();
        new CommandLine(parsed).setExpandAtFiles(false).parseArgs(line.toArray(String[]::new));
        assertThat(plain.flags()).as("%s", line).isEqualTo(parsed.flags());
        plainLines++;
      }
    }
    assertThat(plainLines).isGreaterThan(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--help",
        "--json",
        "a.yaml",
        "--trace",
        "--seed=1 --seed=2",
        "--node=a",
        "--trace -"
      })
  void anyOtherLineIsLeftToPicocli(String line) {
    assertThat(SimulateCommand.ofPlainFlags(List.of(line.split(" ")))).isNull();
  }
}
