package io.marquee.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.input.BadInputException;
import io.marquee.testing.Logs;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventFilesTest {
  private static final long NOW = Times.parse("2027-01-01");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {1, Long.MAX_VALUE})
  void unsortedFilesComeOutInTimeOrderFromDiskOrMemory(long runBytes) throws IOException {
    Random random = new Random(1);
    List<Event> all = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    for (int file = 0; file < 3; file++) {
      List<Event> events = new ArrayList<>();
      for (int i = 0; i < 7000; i++) {
        long time = random.nextInt(5000) * (i % 2 == 0 ? 250_001L : 300_000_000_007L);
        CacheStatus cache = CacheStatus.values()[i % 3];
        events.add(new Event(time, "é\"\n" + i, "n" + i % 5, i % 4, i % 7 - 1, i % 9 - 1, cache));
      }
      all.addAll(events);
      files.add(Files.write(folder.resolve("f" + file), NativeWriter.write(EventBatch.of(events))));
    }
    all.sort(Comparator.comparingLong(Event::time));

    EventFiles merged = new EventFiles(runBytes);
    assertThat(drain(merged.load(files, Mapping.DEFAULT, Source.DEFAULT, NOW))).isEqualTo(all);
  }

  @Test
  void aViewSplitOverTwoFilesCountsOnceAndKeepsItsBytes() throws IOException {
    String line =
        "192.0.2.1 - - [02/Jan/2026:03:04:0%d +0000] \"GET /a/s%1$d.ts HTTP/1.1\" 200 %1$d0";
    List<Path> files = List.of(write("new", line.formatted(7)), write("old", line.formatted(5)));

    EventBatch batch = new EventBatch();
    try (EventFiles read = open(files)) {
      assertThat(read.next(batch)).isTrue();
    }
    new Views(Mapping.DEFAULT.viewIdle(), Views.DEFAULT_CAPACITY).fold(batch);
    List<Event> events = batch.events();

    assertThat(events).extracting(Event::count).containsExactly(1L, 0L);
    assertThat(events).extracting(Event::bytes).containsExactly(50L, 70L);
  }

  @Test
  void aRequestsDetailsComeBackFromDisk() throws IOException {
    String view =
        Logs.line(0, 1, "/a/master.m3u8", 10)
            + Logs.line(0, 1, "/a/1.ts?CMCD=cid%3D%22x%22%2Csid%3D%22s%22", 900);
    List<Path> log = List.of(write("log", view.repeat(1000)));
    List<String> sent = new ArrayList<>();
    for (long runBytes : new long[] {1, Long.MAX_VALUE}) {
      EventBatch batch = new EventBatch();
      try (var read = new EventFiles(runBytes).load(log, Mapping.DEFAULT, Source.DEFAULT, NOW)) {
        read.next(batch);
      }
      sent.add(new String(NativeWriter.write(batch), StandardCharsets.UTF_8));
    }
    assertThat(sent.get(0))
        .contains("marquee_client", "marquee_url_video", "marquee_object", "marquee_manifest")
        .hasSameSizeAs(sent.get(1));
    assertThat(sent.get(0).lines().distinct())
        .containsExactlyElementsOf(sent.get(1).lines().distinct().toList());
  }

  @Test
  void badRowsAreNamedByFileAndLine() throws IOException {
    Path file = write("a.csv", "time,video\n1,a\n2,\n,b\n");
    try (EventFiles read = open(List.of(file))) {
      assertThat(read.warnings())
          .containsExactly(
              file + ": line 3: video is missing, and there is no URL to take it from",
              file + ": 1 rows have no time, and count as now");
    }
  }

  @Test
  void timesThatMayAllBeSerialDatesAreCalledOut() throws IOException {
    String serials = "time,video\n46053.25,a\n46054,b\n";
    try (EventFiles doubted = open(List.of(write("a.csv", serials)));
        EventFiles seconds = open(List.of(write("b.csv", serials + "90000,c\n")))) {
      assertThat(doubted.warnings()).singleElement().asString().contains("serial date");
      assertThat(doubted.lastTime()).isEqualTo(46_054_000_000L);
      assertThat(seconds.warnings()).isEmpty();
    }
  }

  @Test
  void aFileThatCannotBeTrustedFailsWhole() throws IOException {
    assertFails(folder.resolve("absent"), "no such file");
    assertFails(folder, "it is a folder");
    assertFails(write("prose", "Dear all,\nhello\n"), "no row can be read; line 1");
    assertFails(write("dates", "day,video\n13/01/2026,a\n01/02/2026,b\n"), "line 3: the date");
  }

  @Test
  @Slow
  void readsARealTraceWhole() throws IOException {
    Path trace = Prerequisites.sample("traces/globo-regions.csv.gz");
    try (EventFiles read = open(List.of(trace))) {
      assertThat(read.accepted()).isEqualTo(1_538_528);
      assertThat(read.rejected() + read.ignored()).isZero();
    }
  }

  private static void assertFails(Path file, String cause) {
    assertThatThrownBy(() -> open(List.of(file)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(file.toString(), cause);
  }

  private static EventFiles open(List<Path> files) throws IOException {
    return EventFiles.requests(files, Mapping.DEFAULT, Source.DEFAULT, NOW);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static List<Event> drain(EventFiles files) throws IOException {
    try (files) {
      List<Event> events = new ArrayList<>();
      for (EventBatch batch = new EventBatch(); files.next(batch); ) {
        events.addAll(batch.events());
      }
      return events;
    }
  }
}
