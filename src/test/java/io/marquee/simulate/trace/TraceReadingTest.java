package io.marquee.simulate.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.marquee.event.Micros;
import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.Simulator;
import io.marquee.simulate.TraceFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceReadingTest {
  private record Row(long second, String video, long size) {}

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"plain", "gzip", "zstd"})
  void oracleGeneralIsReadUnsignedAndSortedStably(String compression) throws IOException {
    Random random = new Random(1);
    long[] ids = random.longs(20_000).toArray();
    ids[0] = 0;
    List<Row> expected = new ArrayList<>();
    ByteArrayOutputStream records = new ByteArrayOutputStream();
    for (int i = 0; i < 60_000; i++) {
      long id = ids[random.nextInt(1 + random.nextInt(ids.length))];
      Row row =
          new Row(
              Integer.MAX_VALUE - 50L + random.nextInt(100), Long.toUnsignedString(id), id >>> 32);
      TraceFiles.writeRecord(records, row.second(), id, row.size());
      expected.add(row);
    }
    expected.sort(Comparator.comparingLong(Row::second));

    Trace trace = oracle(compress(records.toByteArray(), compression), Simulator.MEMORY);
    assertThat(rows(trace)).isEqualTo(expected);
    assertThat(trace.catalogue().count())
        .isEqualTo(expected.stream().map(Row::video).distinct().count());
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "gzip", "zstd"})
  void aFileThatIsCutShortIsRefused(String compression) throws IOException {
    byte[] whole = compress(new byte[24 * 100], compression);
    assertThatThrownBy(() -> oracle(Arrays.copyOf(whole, whole.length - 5), Simulator.MEMORY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "zstd"})
  void joinedFilesAreReadWholeOrRefused(String compression) throws IOException {
    byte[] part = compress(new byte[24 * 100], compression);
    byte[] joined = Arrays.copyOf(part, 2 * part.length);
    System.arraycopy(part, 0, joined, part.length, part.length);
    assertThat(oracle(joined, Simulator.MEMORY).rows()).isEqualTo(200);
    assertThatThrownBy(() -> oracle(Arrays.copyOf(joined, part.length + 5), Simulator.MEMORY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "gzip"})
  void aTraceStopsAtTheMemoryBudget(String compression) throws IOException {
    byte[] large = compress(new byte[24 * 200_000], compression);
    assertThatThrownBy(() -> oracle(large, new MemoryBudget(1 << 20)))
        .hasMessageContaining("would not fit");
  }

  @Test
  void textIsSortedAndItsBadRowsAreReported() throws IOException {
    Traffic traffic =
        text(
            "time,video,count,size\n1700000009,007,2,\nsoon,x,1,\n1700000001.5,7,1,5\n1700000003,007,0,8\n");
    assertThat(rows(traffic.trace()))
        .containsExactly(new Row(1_700_000_001, "7", 5), new Row(1_700_000_009, "007", 8));
    assertThat(traffic.trace().requests(0, 2)).isEqualTo(3);
    assertThat(traffic.warnings()).hasSize(2).first().asString().contains("1 of the 4 rows");
  }

  @Test
  void aSizeCountsThoughItComesBeforeTheFirstRequest() throws IOException {
    Trace trace = text("time,video,count,size\n1,a,0,8\n2,unseen,0,5\n3,a,0,9\n4,a,1,\n").trace();
    assertThat(rows(trace)).containsExactly(new Row(4, "a", 8));
    assertThat(trace.catalogue().count()).isEqualTo(1);
  }

  @Test
  void aRowWithNoTimeIsLeftOut() throws IOException {
    assertThat(text("time,video\n1,a\n,b\n").warnings())
        .containsExactly("1 of the 2 rows of trace could not be read", "line 3: time is missing");
  }

  @Test
  void segmentsInALogFoldIntoViews() throws IOException {
    StringBuilder log = new StringBuilder();
    for (int segment = 0; segment < 6; segment++) {
      log.append(
          "192.0.2.%d - - [01/Jan/2026:00:00:0%d +0000] \"GET /film/seg%d.ts HTTP/1.1\" 200 9 \"-\" \"tv\"\n"
              .formatted(segment % 2, 9 - segment, segment));
    }
    assertThat(text(log.toString()).trace().rows()).isEqualTo(2);
  }

  @Test
  void anAmbiguousDateStopsTheRead() {
    assertThatThrownBy(() -> text("day,video,count\n01/02/2026,a,1\n2026-03-01,a,1\n"))
        .hasMessageContaining("line 2")
        .hasMessageContaining("date-order");
  }

  private Traffic text(String content) throws IOException {
    return Simulator.of(Files.writeString(folder.resolve("trace"), content))
        .load(Simulator.MEMORY, Progress.NONE);
  }

  private Trace oracle(byte[] content, MemoryBudget memory) throws IOException {
    Path file = Files.write(folder.resolve("trace"), content);
    return new OracleGeneralFile(file, "trace").load(memory, Progress.NONE).trace();
  }

  private static List<Row> rows(Trace trace) {
    Trace.Catalogue catalogue = trace.catalogue();
    return IntStream.range(0, trace.rows())
        .mapToObj(
            row ->
                new Row(
                    trace.time(row) / Micros.SECOND,
                    catalogue.id(trace.video(row)),
                    catalogue.size(trace.video(row))))
        .toList();
  }

  private static byte[] compress(byte[] plain, String compression) throws IOException {
    if (compression.equals("gzip")) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(packed)) {
        out.write(plain);
      }
      return packed.toByteArray();
    }
    return compression.equals("zstd") ? Zstd.compress(plain) : plain;
  }
}
