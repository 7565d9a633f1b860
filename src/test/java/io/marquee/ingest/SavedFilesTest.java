package io.marquee.ingest;

import static io.marquee.ingest.Reading.T;
import static io.marquee.ingest.Reading.gzip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.marquee.event.Event;
import io.marquee.input.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them, and as shippers compress them. */
class SavedFilesTest {
  private static final String CLEAN =
      "time,video,count\n1767323045.5,Amélie,1200\n1767323046,b,2\n";
  private static final byte[] PLAIN = CLEAN.getBytes(UTF_8);
  private static final List<Event> EVENTS =
      List.of(
          new Event(T + 500_000, "Amélie", "default", 1200),
          new Event(T + 1_000_000, "b", "default", 2));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufefftime,video,count\r\n1767323045.5,Amélie,1200\r\n1767323046,b,2",
        "time,video,count\r1767323045.5,Ame\u0301lie,1200.0\r1767323046,b,２\r",
        "sep=;\ntime;video;count\n1767323045,5;Amélie;1\u00a0200\n;;\n1767323046;b;2,0\n;;\n",
        "Time (UTC)\t Video ID \tCOUNT\t\n1767323045.5\tAmélie\t1.2E+03\t\n\n \n1767323046\tb\t2\t",
        "Video\nExported,today\n\ncount, video, time\n1200, \"Amélie\", 1767323045500\n2, b , 1767323046",
        "```csv\ntime,video,count\n1767323045.5,Amélie,\"1,200\"\n1767323046,b,2\n```",
        "[Report]\nDate,Time,Video,Count\n2 Jan 2026,3:04:05.5 AM,Amélie,1200\n02.01.2026,03:04:06,b,2"
      })
  void layoutsGiveTheCleanResult(String body) {
    assertThat(Reading.of(body).summary()).isEqualTo(List.of(EVENTS, 0L, 0L, List.of()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void encodingsGiveTheCleanResult(String charset) {
    assertThat(Reading.of(CLEAN.getBytes(Charset.forName(charset))).events()).isEqualTo(EVENTS);
    byte[] json = "{\"video\":\"l’été\"}{\"video\":\"\\tça\"}".getBytes(Charset.forName(charset));
    assertThat(Reading.of(json).videos()).containsExactly("l’été", "\tça");
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Сталкер", "GBK,英雄", "Shift_JIS,七人の侍"})
  void otherCodePagesAreNotGuessed(String charset, String video) {
    byte[] body = ("video\n" + video).getBytes(Charset.forName(charset));
    assertThat(Reading.of(body).firstFault()).contains("neither UTF-8", "charset");
    assertThat(Reading.of(body, "charset=" + charset).videos()).containsExactly(video);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2026-01-02", "2026/01/02", "20260102", "46024", "\"Jan 2, 2026\""})
  void aColumnOfDaysTakesASpreadsheetsSpellings(String day) {
    assertThat(Reading.of("day,video\n" + day + ",a").events().get(0).time())
        .isEqualTo(Times.parse("2026-01-02T00:00:00Z"));
  }

  @Test
  void whatCouldBeReadTwoWaysSaysSo() {
    String dates = "day,video\n01/02/2025,a";
    assertThat(Reading.of(dates).firstFault()).contains("'01/02/2025' is ambiguous", "date-order");
    assertThat(Reading.of(dates, "date-order=dmy").events().get(0).time())
        .isEqualTo(Times.parse("2025-02-01"));
    assertThat(Reading.of(dates, "date-order=mdy").events().get(0).time())
        .isEqualTo(Times.parse("2025-01-02"));
    assertThat(Reading.of("video;count\na;1.000").firstFault()).contains("'1.000' is ambiguous");
    assertThat(Reading.of("video;count\na;1.000.000\nb;1,000.00").views()).isEqualTo(1_001_000);
  }

  @Test
  void compressionIsRecognised() throws IOException {
    byte[] members =
        join(gzip(Arrays.copyOf(PLAIN, 20)), gzip(Arrays.copyOfRange(PLAIN, 20, PLAIN.length)));
    for (byte[] body :
        List.of(gzip(PLAIN), members, gzip(gzip(PLAIN)), deflate(false), Zstd.compress(PLAIN))) {
      assertThat(Reading.of(body).events()).isEqualTo(EVENTS);
    }
    assertThat(Reading.of(deflate(true), "content-encoding=deflate").events()).isEqualTo(EVENTS);
  }

  @Test
  void compressedDataCutAnywhereIsRefusedWhole() throws IOException {
    byte[] first = gzip(PLAIN);
    for (byte[] whole : List.of(join(first, first), deflate(false), Zstd.compress(PLAIN))) {
      for (int length = 4; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        if (!Arrays.equals(cut, first)) {
          assertThatThrownBy(() -> Reading.of(cut), "%d of %d", length, whole.length)
              .isInstanceOf(BadInputException.class)
              .hasMessageContaining("truncated");
        }
      }
    }
  }

  @Test
  void damageAndOtherContainersAreNamed() {
    byte[] damaged = gzip(PLAIN);
    damaged[damaged.length - 6] ^= 1;
    assertThatThrownBy(() -> Reading.of(damaged)).hasMessageContaining("checksum");
    assertThatThrownBy(() -> Reading.of("PK\3\4....")).hasMessageContaining("Excel workbook");
  }

  @Test
  void theLimitOnABodyAppliesAfterDecompression() {
    Ingest small = new Ingest(Mapping.DEFAULT, new Limits(10_000, 1000, 32, 128));
    assertThat(Reading.of(small, gzip(new byte[10_000])).events()).isEmpty();
    assertThatThrownBy(() -> Reading.of(small, gzip(new byte[10_001])))
        .isInstanceOf(TooLargeException.class);
  }

  private static byte[] deflate(boolean bare) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes, new Deflater(6, bare))) {
      out.write(PLAIN);
    }
    return bytes.toByteArray();
  }

  private static byte[] join(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
