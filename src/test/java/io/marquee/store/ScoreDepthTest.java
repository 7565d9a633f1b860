package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Micros;
import io.marquee.forecast.Scoreboard;
import io.marquee.forecast.Tuning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What becomes of the scoreboard when its depth is raised between runs. */
class ScoreDepthTest {
  private static final int DEEP = 200;

  @TempDir Path folder;

  @Test
  void aWholeJournalGivesEveryPeriodTheNewDepth() throws IOException {
    new Service().storedIn(folder).send(0, 8).storage.close();

    assertThat(deep().storedIn(folder).state.scoreboard(null, DEEP))
        .isEqualTo(deep().send(0, 8).state.scoreboard(null, DEEP));
  }

  @Test
  void otherwiseEarlierPeriodsAnswerOnlyUpToTheirOwnDepth() throws IOException {
    new Service().storedIn(folder).send(0, 8).storage.close();
    Files.delete(folder.resolve("journal-0000000000.bin"));
    deep().storedIn(folder).send(8, 9).storage.close();

    assertOnlyNewPeriodsAreDeep(deep().storedIn(folder).send(9, 14));
  }

  @Test
  void aSnapshotThatDoesNotNameItsDepthShowsIt() throws IOException {
    Service.copy(Path.of("src/test/resources/stored/version-1"), folder);
    Files.delete(folder.resolve("journal-0000000000.bin"));

    assertOnlyNewPeriodsAreDeep(deep().storedIn(folder).send(8, 14));
  }

  private static void assertOnlyNewPeriodsAreDeep(Service raised) {
    LiveState always = deep().send(0, 14).state;
    assertThat(best(raised.state, 20)).isEqualTo(best(always, 20));
    assertThat(best(raised.state, DEEP)).isNotEmpty().isSubsetOf(best(always, DEEP));
    assertThat(raised.state.scoreboard(null, DEEP).periods())
        .allMatch(period -> period.start() >= Service.START + 2 * Micros.HOUR);
  }

  private static List<Double> best(LiveState state, int c) {
    return state.scoreboard(null, c).periods().stream()
        .map(period -> period.earned().get(Scoreboard.BEST).views())
        .toList();
  }

  private static Service deep() {
    return new Service(Tuning.DEFAULT, 2, StateLimits.NONE, DEEP);
  }
}
