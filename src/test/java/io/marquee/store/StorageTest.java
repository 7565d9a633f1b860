package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.event.Event;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StorageTest {
  private static final String FIRST_JOURNAL = "journal-0000000000.bin";
  private static final Duration WEEK = Duration.ofDays(7);

  @TempDir Path folder;
  @TempDir Path crashed;

  private static void editCatalogue(Service service) {
    service.intake.list(List.of(new Listing("gone", 1, null, null)), false);
    service.intake.list(
        List.of(new Listing("a", 5, "Title", null), new Listing("b", 6, null, null)), true);
    service.intake.list(List.of(new Listing("a", Event.UNKNOWN, null, "/a.mp4")), false);
    service.intake.unlist("b");
  }

  /** Going on afterwards is what shows that lessons, open periods and views came back too. */
  @ParameterizedTest
  @CsvSource({"0, 2", "50, 2", "81, 1", "80, 5"})
  @Slow
  void afterACrashTheServiceGoesOnAsIfNothingHadHappened(int snapshotAfter, int newShards)
      throws IOException {
    Service original = new Service().storedIn(folder).send(0, snapshotAfter);
    editCatalogue(original);
    if (snapshotAfter > 0) {
      original.storage.snapshot();
    }
    original.send(snapshotAfter, 81);

    Service restarted =
        new Service(Tuning.DEFAULT, newShards, StateLimits.NONE)
            .storedIn(Service.copy(folder, crashed));
    assertThat(restarted.catalogue.after("", 9))
        .extracting(Listings.Entry::listing)
        .containsExactly(new Listing("a", 5, "Title", "/a.mp4"));
    assertThat(restarted.answers()).isEqualTo(original.answers());
    assertThat(restarted.intake.accept(Service.batch(3), "key-3"))
        .isEqualTo(Intake.Result.DUPLICATE);
    assertThat(restarted.send(81, 160).answers()).isEqualTo(original.send(81, 160).answers());
  }

  @Test
  void aTornTailIsDroppedAndTheJournalGoesOn() throws IOException {
    new Service().storedIn(folder).send(0, 5);
    try (var journal =
        new RandomAccessFile(Service.copy(folder, crashed).resolve(FIRST_JOURNAL).toFile(), "rw")) {
      journal.setLength(journal.length() - 100);
    }
    Service restarted = new Service().storedIn(crashed);
    assertThat(restarted.answers()).isEqualTo(new Service().send(0, 4).answers());

    restarted.send(4, 7);
    assertThat(new Service().storedIn(Service.copy(crashed, folder.resolve("again"))).answers())
        .isEqualTo(new Service().send(0, 7).answers());
  }

  @ParameterizedTest
  @CsvSource({
    "journal-0000000001.bin, 5000, is damaged: a frame fails its checksum",
    "journal-0000000001.bin, 13, is damaged: a frame's header fails",
    "journal-0000000001.bin, 0, does not start as a journal does",
    "journal-0000000001.bin, 11, 'has format version 5, and this release reads up to 1'",
    "journal-0000000001.bin, -1, journal-0000000001.bin is missing",
    "snapshot-0000000001.bin, 5000, snapshot-0000000001.bin is damaged",
    "snapshot-0000000001.bin, 11, 'has format version 6, and this release reads up to 2'",
    "snapshot-0000000001.bin, -1, journal-0000000000.bin is missing"
  })
  void otherDamageStopsTheStartAndChangesNoFile(String name, int flipped, String message)
      throws IOException {
    Service original = new Service().storedIn(folder).send(0, 5);
    original.storage.snapshot();
    original.send(5, 10);
    Files.delete(Service.copy(folder, crashed).resolve(FIRST_JOURNAL));
    Files.writeString(crashed.resolve("snapshot.tmp"), "left by a crash");
    byte[] bytes = Files.readAllBytes(crashed.resolve(name));
    Files.delete(crashed.resolve(name));
    if (flipped >= 0) {
      bytes[flipped] ^= 4;
      Files.write(crashed.resolve(name), bytes);
    }

    Map<String, ByteBuffer> before = Service.contents(crashed);
    assertThatThrownBy(() -> new Service().storedIn(crashed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(Service.contents(crashed)).isEqualTo(before);
  }

  @Test
  void aFolderServesOneServiceAtATime() throws IOException {
    Service first = new Service().storedIn(folder).send(0, 2);
    assertThatThrownBy(() -> new Service().storedIn(folder)).hasMessageContaining("is in use");

    first.storage.close();
    assertThatThrownBy(() -> first.send(2, 3)).isInstanceOf(UnavailableException.class);
    assertThat(new Service().storedIn(folder).answers()).isEqualTo(first.answers());
  }

  @Test
  void newSettingsGiveTheExactStateWhileTheJournalIsWhole() throws IOException {
    new Service().storedIn(folder).send(0, 20).storage.close();
    Tuning other = new Tuning(Duration.ofHours(1), Duration.ZERO, 40, Duration.ofHours(6), 0.3);
    assertThat(new Service(other).storedIn(folder).answers())
        .isEqualTo(new Service(other).send(0, 20).answers());
  }

  @Test
  void newSettingsKeepWhatTheyCanOnceItIsNot() throws IOException {
    new Service().storedIn(folder).send(0, 90).storage.close();
    Files.delete(folder.resolve(FIRST_JOURNAL));
    Tuning other = new Tuning(Duration.ofHours(1), Duration.ZERO, 5, Duration.ofHours(2), 0.1);
    Service converted = new Service(other).storedIn(folder);
    Service exact = new Service(other).send(0, 90);

    for (String estimator : List.of("mipd", "lfu", "lru", "ewma")) {
      assertThat(converted.top(estimator)).isEqualTo(exact.top(estimator));
    }
    assertThat(converted.top("lrfu").get(0).score())
        .isCloseTo(exact.top("lrfu").get(0).score(), withinPercentage(15));
    assertThat(converted.top("auto").get(0).video()).isEqualTo(exact.top("auto").get(0).video());
    assertThat(converted.send(90, 99).top("basic")).isEqualTo(exact.send(90, 99).top("basic"));
  }

  @Test
  void theJournalIsHeldToItsSizeAndAgeAndNothingIsLost() throws IOException {
    Service service = new Service().stored(new Durability(folder, true, WEEK, 100_000, WEEK));
    service.send(0, 60).storage.tidy(Instant.now());
    assertThat(service.storage.journalBytes()).isBetween(80_000L, 100_000L);

    service.storage.tidy(Instant.now().plus(WEEK).plusSeconds(60));
    assertThat(service.storage.journalBytes()).isLessThan(100);
    assertThat(new Service().storedIn(Service.copy(folder, crashed)).answers())
        .isEqualTo(service.answers());
  }

  @Test
  void theJournalGivesBackTheViewsThatWereCounted() throws IOException {
    Service service = new Service().storedIn(folder).send(0, 4);
    service.storage.snapshot();
    editCatalogue(service.send(4, 8));

    List<Event> events = new ArrayList<>();
    Views views = new Views(Duration.ofMinutes(10), 10_000);
    JournalEvents.read(folder, views, batch -> events.addAll(batch.events()), share -> {});
    assertThat(events.stream().mapToLong(Event::count).sum()).isEqualTo(service.requests());
    assertThat(events)
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("count")
        .isEqualTo(
            IntStream.range(0, 8)
                .boxed()
                .flatMap(n -> Service.batch(n).events().stream())
                .toList());
  }
}
