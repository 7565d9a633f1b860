package io.marquee.ingest;

import static io.marquee.ingest.Reading.T;
import static io.marquee.ingest.Samples.COMBINED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeLogsTest {
  private static final Event REQUEST =
      new Event(T, "/vod/my film", "edge", 1, Event.UNKNOWN, 8123, CacheStatus.HIT);
  private static final List<Object> ONLY_THE_REQUEST = List.of(List.of(REQUEST), 0L, 0L, List.of());

  static Set<String> withNode() {
    return Samples.withNode().keySet();
  }

  static Set<String> withoutNode() {
    return Samples.withoutNode().keySet();
  }

  @ParameterizedTest
  @MethodSource
  void withNode(String source) {
    assertThat(Reading.of(Samples.withNode().get(source)).summary()).isEqualTo(ONLY_THE_REQUEST);
  }

  @ParameterizedTest
  @MethodSource
  void withoutNode(String source) {
    assertThat(Reading.of(Samples.withoutNode().get(source), "node=edge").summary())
        .isEqualTo(ONLY_THE_REQUEST);
  }

  @Test
  void realTimeLogsNeedTheirColumnsUnlessNoneWasLeftOut() {
    String body = Samples.firehose("r", Samples.REAL_TIME);
    assertThat(Reading.of(body, "columns=" + Samples.REAL_TIME_COLUMNS).summary())
        .isEqualTo(ONLY_THE_REQUEST);
    assertThat(Reading.of(body).firstFault()).contains("columns option");
    String full = "1767323045.0\t::1\t0.1\t200\t8\tGET\thttps\th\t/a.mp4\t9\tLAX1\tid\n";
    assertThat(Reading.of(Samples.firehose("r", full + full, full)).events())
        .extracting(Event::node)
        .containsExactly("LAX1", "LAX1", "LAX1");
  }

  @Test
  void theQueryOutranksAShippersHostButNotTheRecordsNode() {
    Map<String, String> bodies = Samples.withNode();
    assertThat(Reading.of(bodies.get("Vector"), "node=q").events().get(0).node()).isEqualTo("q");
    assertThat(Reading.of(bodies.get("Akamai"), "node=q").events().get(0).node()).isEqualTo("edge");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"content\":\"tests\"}",
        "test",
        "{\"access_validation\":true}",
        "access_validation=true",
        ""
      })
  void setUpProbesCountNothing(String body) {
    assertThat(Reading.of(body).summary()).isEqualTo(List.of(List.of(), 0L, 0L, List.of()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET|HEAD|method
          ' 200 '|' 404 '|status
          ' 200 '|' 304 '|status
          ' 200 8123'|' 206 2'|probe
          s3.ts|poster.JPG|not video
          s3.ts|enc.key|not video
          s3.ts|en.vtt|not video
          s3.ts|api|no pattern matches
          t=x|CMCD=ot%3Dtt|not video
          Player/1.0|marquee-warm/0.1|warming
          GET /vod/my%20film/720p/s3.ts?t=x HTTP/1.1" 200|\\x16\\x03" 400|status
          """)
  void whatIsNotAVideoRequestIsIgnored(String from, String to, String why) {
    Tally tally = Reading.of(COMBINED.replace(from, to)).tally();
    assertThat(List.of(tally.accepted(), tally.ignored(), tally.rejected()))
        .containsExactly(0L, 1L, 0L);
    assertThat(tally.whyIgnored()).contains(why);
  }

  @ParameterizedTest
  @CsvSource({
    "UPDATING,HIT", "EXPIRED,MISS", "BYPASS,UNKNOWN", "hitmiss,MISS", "hitpass,UNKNOWN",
    "OriginShieldHit,MISS", "MISS-CLUSTER,MISS", "'MISS, HIT',HIT", "TCP_REFRESH_MISS,MISS",
        "0,MISS"
  })
  void cacheWords(String word, CacheStatus status) {
    String line = COMBINED.replace("HIT", "cache=\"" + word + "\"");
    assertThat(Reading.of(line).events().get(0).cache()).isEqualTo(status);
  }

  @Test
  void sizesAreLearnedOnlyWhereAResponseShowsTheWholeVideo() {
    String file = COMBINED.replace("720p/s3.ts", "a.mp4");
    String range = " \"bytes 0-8122/5000000000\"";
    assertThat(
            Reading.of(
                    String.join(
                        "\n", file + range, file + " content_length=70", file, COMBINED + range))
                .events())
        .extracting(Event::size)
        .containsExactly(5_000_000_000L, 70L, Event.UNKNOWN, Event.UNKNOWN);
  }

  @Test
  void aWeightMultipliesViewsAndBytes() {
    assertThat(Reading.of(COMBINED + "\n" + COMBINED, "weight=10").events())
        .extracting(event -> List.of(event.count(), event.bytes()))
        .containsExactly(List.of(10L, 81_230L), List.of(0L, 81_230L));
  }

  @Test
  void aForcedFormatAdmitsNoOther() {
    String mixed = COMBINED + "\n{\"video\":\"a\"}\n" + Samples.CLOUDFRONT;
    assertThat(Reading.of(mixed).tally().accepted()).isEqualTo(3);
    assertThat(Reading.of(mixed, "format=nginx").badLines()).containsExactly(2L, 3L);
    assertThat(Reading.of(mixed, "format=json").badLines()).containsExactly(1L, 3L);
    assertThatThrownBy(() -> Reading.of(mixed, "format=xml"))
        .hasMessageContaining("choose from auto");
  }

  @Test
  void anyOtherJsonOrCsvIsReadThroughAMapping() {
    Ingest ingest = ingest(List.of(), Map.of("video", "asset.ref", "time", "When", "node", "id"));
    String json = "{\"asset\":{\"ref\":\"a\"},\"video\":\"no\",\"when\":1767323045,\"id\":\"e\"}";
    assertThat(Reading.of(ingest, json).events()).containsExactly(new Event(T, "a", "e", 1));
    assertThat(Reading.of(ingest, "id;when;Asset Ref\ne;1767323045;a").events())
        .containsExactly(new Event(T, "a", "e", 1));
    assertThat(Reading.of("a,1767323045", "columns=video,time", "node=e").events())
        .containsExactly(new Event(T, "a", "e", 1));
    assertThatThrownBy(() -> ingest(List.of(), Map.of("vidoe", "x")))
        .hasMessageContaining("choose from video");
  }

  @Test
  void faultsNeverQuoteAnAddress() {
    for (int length = 10; length < COMBINED.length(); length++) {
      assertThat(Reading.of(COMBINED.substring(0, length)).tally().faults().toString())
          .doesNotContain("192.0.2.7");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cloudfront-cratesio.log,20,CMH68-P2,bindgen,214182",
    "fastly-syslog-json-cratesio.log,23,IAD,strsim,11355"
  })
  void readsRealLogs(String name, int rows, String node, String crate, long bytes)
      throws IOException {
    byte[] log = Files.readAllBytes(Prerequisites.sample("logs/" + name));
    assertThat(Reading.of(log).tally().ignored()).as("crates are not video").isEqualTo(rows);

    List<Event> events = Reading.of(ingest(List.of("^/crates/([^/]+)/"), Map.of()), log).events();
    assertThat(events).hasSize(rows);
    assertThat(events.get(0))
        .extracting(Event::node, Event::video, Event::bytes)
        .containsExactly(node, crate, bytes);
  }

  static Ingest ingest(List<String> patterns, Map<String, String> fields) {
    Mapping mapping = new Mapping(patterns, fields, List.of(), true, false, Duration.ofMinutes(10));
    return new Ingest(mapping, Limits.DEFAULT);
  }
}
