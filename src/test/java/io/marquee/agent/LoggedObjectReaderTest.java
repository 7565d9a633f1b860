package io.marquee.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.marquee.guide.CacheResult;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Limits;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.UrlTokens;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoggedObjectReaderTest {
  private final LoggedObjectReader reader =
      new LoggedObjectReader(
          new Ingest(Mapping.DEFAULT, Limits.DEFAULT),
          "edge",
          Clock.fixed(Instant.parse("2026-01-03T00:00:00Z"), ZoneOffset.UTC));
  private final List<LoggedObject> objects = new ArrayList<>();
  private final List<Long> views = new ArrayList<>();

  @Test
  void aViewersSegmentsAreObjectsOfOneTitleAndOneView() throws IOException {
    read(
        line("/vod/a/720p/seg-1.ts", 200, "cache=MISS content_length=900 marquee_key=\"k1\""),
        "not a line of any log\n",
        line("/vod/a/720p/seg-2.ts", 200, "cache=HIT content_length=800 marquee_key=\"k2\""));

    long title = Bytes.hash(0, "/vod/a");
    assertThat(views).containsExactly(title);
    assertThat(objects)
        .extracting(
            LoggedObject::key,
            LoggedObject::verdict,
            each -> each.request().size(),
            each -> each.request().title(),
            each -> each.request().place().position())
        .containsExactly(
            tuple("k1", CacheResult.MISS, 900L, title, 2L),
            tuple("k2", CacheResult.HIT, 800L, title, 3L));
  }

  @ParameterizedTest
  @CsvSource({
    "/a.mp4,200,cache=EXPIRED,EXPIRED",
    "/a.mp4,200,cache=REVALIDATED,HIT",
    "/a.mp4,200,cache=MISS marquee_cold=/a.mp4,NOT_STORED",
    "/a.mp4,200,cache=HIT marquee_cold=/a.mp4,HIT",
    "/a.mp4,200,cache=miss marquee_cold=\"-\",MISS",
    "/a.mp4,200,rt=0.1,UNKNOWN",
    "/poster.jpg,200,cache=MISS,MISS",
    "/poster.jpg,200,rt=0.1,",
    "/a.mp4,200,cache=BYPASS,",
    "/a.mp4,404,cache=MISS,"
  })
  void whatWentThroughTheCacheHasAVerdict(
      String path, int status, String fields, CacheResult verdict) throws IOException {
    read(line(path, status, fields));

    assertThat(objects)
        .extracting(LoggedObject::verdict)
        .isEqualTo(Stream.ofNullable(verdict).toList());
  }

  @Test
  void aKeyIsAsTheEdgeHasItBeforeTheLogsEscapes() throws IOException {
    read(line("/a.mp4", 200, "cache=HIT marquee_key=\"h/\\xC3\\xA9\\x22$1\\\"\\\\.mp4\""));

    assertThat(objects.get(0).key()).isEqualTo("h/\u00c3\u00a9\"$1\"\\.mp4");
  }

  @Test
  void eachSliceIsAnObjectWhoseKeyEndsWithTheRangeThatNginxAskedFor() throws IOException {
    read(
        line("/a.mp4", 200, "cache=MISS slice=\"bytes 0-999/1500\" marquee_key=k"),
        line("/a.mp4", 200, "cache=MISS slice=\"bytes 1000-1499/1500\" marquee_key=k"));

    assertThat(objects)
        .extracting(LoggedObject::key, each -> each.request().size())
        .containsExactly(tuple("kbytes=0-999", 1000L), tuple("kbytes=1000-1999", 500L));
    assertThat(objects.get(0).request().object()).isNotEqualTo(objects.get(1).request().object());
  }

  @Test
  void aLineFromTheFutureIsPassedOverSoThatItCannotStopTheClock() throws IOException {
    read(line("/a.mp4", 200, "cache=HIT").replace("2026", "2036"));

    assertThat(objects).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "http://origin/vod/a/seg-1.ts,false",
    "video.test/vod/a/seg-1.ts?quality=hd,false",
    "http://origin/vod/a/seg-1.ts?token=abc,true",
    "video.test/exp=1700000000~hmac=ab12/vod/a/seg-1.ts,true"
  })
  void aKeyWithAViewersTokenIsKnown(String key, boolean hasToken) {
    assertThat(UrlTokens.areIn(key)).isEqualTo(hasToken);
  }

  private void read(String... lines) throws IOException {
    reader.read(String.join("", lines).getBytes(UTF_8), objects::add, views::add);
  }

  private static String line(String path, int status, String fields) {
    return "192.0.2.1 - - [02/Jan/2026:03:04:05 +0000] \"GET %s HTTP/1.1\" %s 500 \"-\" \"Player\" %s\n"
        .formatted(path, status, fields);
  }
}
