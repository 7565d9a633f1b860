package io.marquee.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.marquee.event.Event;
import io.marquee.input.BadInputException;
import io.marquee.testing.Slow;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import tools.jackson.databind.json.JsonMapper;

@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest {
  private static final Ingest TIGHT = new Ingest(Mapping.DEFAULT, new Limits(1 << 20, 200, 2, 8));
  private static final String[] OPTIONS = {
    "format=auto", "format=auto", "format=auto", "columns=time,url,size", "format=csv", "format=w3c"
  };

  @Test
  @Slow
  void damagedBodiesNeverCrashAndReadTheSameHoweverTheyArrive() {
    fuzz(1, 15_000);
  }

  @Test
  @Tag("experiment")
  void manyMoreDamagedBodies() {
    fuzz(2, 500_000);
    fuzzOtlp(2, 100_000);
  }

  @Test
  @Slow
  void soDoDamagedOtlpExports() {
    fuzzOtlp(1, 2000);
  }

  @Test
  void whatLibrariesWriteIsReadBackExactly() throws IOException {
    Random random = new Random(3);
    List<String> ids = new ArrayList<>();
    StringBuilder json = new StringBuilder();
    StringWriter csv = new StringWriter();
    int[] alphabet = "ab0,;\"\\{}[]:-é英😀 \t".codePoints().toArray();
    try (CsvWriter writer = CsvWriter.builder().build(csv)) {
      writer.writeRecord("count", "video");
      for (int i = 0; i < 5000; i++) {
        int[] points =
            random.ints(random.nextInt(20), 0, alphabet.length).map(at -> alphabet[at]).toArray();
        String id = "<" + new String(points, 0, points.length) + ">";
        ids.add(id);
        json.append(JsonMapper.shared().writeValueAsString(Map.of("video", id))).append('\n');
        writer.writeRecord("1", id);
      }
    }
    assertThat(Reading.of(json.toString()).videos()).isEqualTo(ids);
    assertThat(Reading.of(csv.toString()).videos()).isEqualTo(ids);
  }

  private static void fuzz(long seed, int bodies) {
    Mutations mutations = new Mutations(seed);
    Random random = new Random(seed);
    for (int i = 0; i < bodies; i++) {
      byte[] body = mutations.next();
      Ingest ingest = i % 5 == 0 ? TIGHT : Reading.USUAL;
      String option = OPTIONS[i % OPTIONS.length];
      check("body " + i + ", " + option, body, random, in -> Reading.of(ingest, in, option));
    }
  }

  private static void fuzzOtlp(long seed, int bodies) {
    Mutations mutations = new Mutations(seed);
    Random random = new Random(seed);
    for (int i = 0; i < bodies; i++) {
      boolean protobuf = i % 2 == 0;
      Ingest ingest = i % 5 == 0 ? TIGHT : Reading.USUAL;
      byte[] body = mutations.nextOtlp(protobuf);
      check("export " + i, body, random, in -> Reading.ofOtlp(ingest, in, protobuf));
    }
  }

  private static void check(
      String name, byte[] body, Random random, Function<InputStream, Reading> reader) {
    try {
      assertThat(outcome(reader, trickle(body, random)))
          .isEqualTo(outcome(reader, new ByteArrayInputStream(body)));
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError(name + ": " + new String(body, ISO_8859_1), e);
    }
  }

  private static Object outcome(Function<InputStream, Reading> reader, InputStream body) {
    try {
      Reading reading = reader.apply(body);
      for (Event event : reading.events()) {
        assertThat(event.video().getBytes(UTF_8).length).isBetween(1, Event.MAX_VIDEO_BYTES);
        assertThat(event.time()).isBetween(0L, Reading.NOW + 300_000_000);
        assertThat(event.count()).isBetween(0L, Event.MAX_COUNT);
      }
      return reading.summary();
    } catch (BadInputException e) {
      return "refused";
    }
  }

  private static InputStream trickle(byte[] body, Random random) {
    return new ByteArrayInputStream(body) {
      @Override
      public synchronized int read(byte[] into, int offset, int length) {
        return super.read(into, offset, Math.min(length, 1 + random.nextInt(9)));
      }
    };
  }
}
