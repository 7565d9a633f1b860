package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Views;
import io.marquee.input.UnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageFaultsTest {
  private static final Duration WEEK = Duration.ofDays(7);

  @TempDir Path folder;

  @Test
  void aBatchThatAnErrorCutShortIsNeverSavedAndIsWholeAfterARestart() throws IOException {
    Intake intake =
        failingAsAPeriodCloses(
            () -> {
              throw new OutOfMemoryError("made up");
            });
    Storage storage = new Storage(intake, new Durability(folder, false, WEEK, 1 << 30, WEEK));
    for (int number = 0; number < 3; number++) {
      intake.accept(Service.batch(number), "key-" + number);
    }

    assertThatThrownBy(() -> intake.accept(Service.batch(3), "key-3"));
    assertThatThrownBy(() -> intake.accept(Service.batch(4), "key-4"))
        .isInstanceOf(UnavailableException.class);
    assertThatThrownBy(storage::snapshot).isInstanceOf(UnavailableException.class);
    storage.close();

    Service restarted = new Service().storedIn(folder);
    assertThat(restarted.answers()).isEqualTo(new Service().send(0, 4).answers());
    assertThat(restarted.intake.accept(Service.batch(3), "key-3"))
        .isEqualTo(Changes.Result.DUPLICATE);
  }

  @Test
  void aBatchThatABugCutShortIsNotCountedAgain() {
    Intake intake =
        failingAsAPeriodCloses(
            () -> {
              throw new IllegalStateException("made up");
            });
    IntStream.range(0, 3).forEach(number -> intake.accept(Service.batch(number), null));

    assertThatThrownBy(() -> intake.accept(Service.batch(3), "key")).hasMessage("made up");
    assertThat(intake.accept(Service.batch(3), "key")).isEqualTo(Changes.Result.DUPLICATE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"snapshot.tmp", "journal.tmp"})
  void filesThatASnapshotCoversGoEvenIfNoNewFileCanBeWritten(String draft) throws IOException {
    Service service = new Service().stored(new Durability(folder, false, WEEK, 100_000, WEEK));
    service.send(0, 1).storage.snapshot();
    service.send(1, 8);
    Instant written = Files.getLastModifiedTime(folder).toInstant();
    Files.createDirectories(folder.resolve(draft).resolve("in the way"));

    assertThatThrownBy(() -> service.storage.tidy(written.plus(WEEK.multipliedBy(2))))
        .isInstanceOf(IOException.class);

    assertThat(folder.resolve("journal-0000000000.bin")).doesNotExist();
    assertThat(folder.resolve("journal-0000000001.bin")).exists();
  }

  /** Sizes are first looked up in the middle of the fourth batch. */
  private static Intake failingAsAPeriodCloses(LongSupplier size) {
    Scoring scoring = new Scoring(20, video -> size.getAsLong());
    return new Intake(
        new LiveState(Tuning.DEFAULT, 2, scoring, StateLimits.NONE),
        new Views(Duration.ofMinutes(10), 10_000),
        new Catalogue(1 << 20),
        new RecentKeys(10, WEEK));
  }
}
