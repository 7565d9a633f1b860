package io.marquee.ingest;

import static io.marquee.ingest.EdgeLogsTest.ingest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.testing.Slow;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlsTest {
  private static String log(String... urls) {
    return Arrays.stream(urls)
        .map(url -> "::1 - - [02/Jan/2026:03:04:05 +0000] \"GET " + url + " HTTP/1.1\" 200 9\n")
        .collect(Collectors.joining());
  }

  /** Each row: the video, the start that its URLs share, and the rest of each. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /v/42|/v/42/|master.m3u8 index-v1.m3u8 seg-1-v1-a1.ts?token=1 720p/3.ts 1280x720_2500k/3.ts
          /t|/t/|v0/index.m3u8 v1/s0.ts stream_1/data00.ts audio_eng/1.aac 1080/1.m4s hls/480p/1.ts
          /t|/t/|manifest.mpd init-stream0.m4s chunk-stream1-00001.m4s manifest-stream0.mp4 init.mp4
          /t|/t/|dash/stream.mpd video/avc1/2/seg-1.m4s audio/en/mp4a.40.2/init.mp4 video/1/1.m4s
          /t|/t/|index_video_1_0_17.mp4 t_720p_00001.mp4 audio.mp4 audio/und/seg-1.m4s
          /videos/v1|/videos/v1/|index.m3u8 s1.ts v2/s1.ts
          /videos/720|/videos/720/|index.m3u8 s1.ts
          /video/12|/video/12/|index.m3u8 s1.ts
          /vod/av170001|/vod/av170001/|index.m3u8 s1.ts
          /vod/300k-miles|/vod/300k-miles/|index.m3u8 s1.ts
          /vod/h17|/vod/h17/|index.m3u8 s1.ts
          /hls/stream1|/hls/stream1/|index.m3u8 s1.ts
          /vod|/vod/|master.m3u8 1080p/index.m3u8 1080p/s1.ts
          /vod/film_720p|/vod/film_720p/|index.m3u8 s1.ts
          /show/s1/3|/show/s1/3/|index.m3u8 s1.ts
          /hls/news|/hls/|news.m3u8 news-17.ts news3.ts news_720p.m3u8 news_720p_00001.ts
          /live/cam1|/live/|cam1.m3u8?_HLS_msn=4 cam1-5.ts
          /hls|/hls/|index.m3u8 index0.ts seg-1.ts 0001.ts chunk-stream0-00001.m4s
          /a/m.mp4|/a/m.mp4|?start=5 /master.m3u8 /seg-1-v1-a1.ts /fragment-1-v1.m4s /x.mp4
          /m_,6,9,00k.mp4.urlset|/m_,6,9,00k.mp4.urlset/|master.m3u8 seg-2-f1-v1.ts
          /m.ism|/m.ism/|Manifest QualityLevels(400)/Fragments(video=0) .m3u8 dash/m-video=4-1.dash
          /videos/video_1.mp4|/videos/video_1.mp4|?a #t=3 ;jsessionid=9
          /videos/720p/17.mp4|/videos/720p/17.mp4|?a
          /a+b é/c.webm|/|a+b%20%C3%A9/c.webm a%2Bb%20\\xC3\\xA9//c.webm
          /100%25.mp4|/|100%2525.mp4
          /%FF.mp4|/|%FF.mp4
          /v/42|https://cdn.example:8443/|v/42/1.ts hdntl=exp=1~hmac=ab/v/42/2.ts v/42/token=9/3.ts
          m,4%32|/any/where|?CMCD=cid%3D%22m%2C4%2532%22%2Csu .ts?a=1&CMCD=cid%253D%2522m%252C4%252532%2522
          """)
  void allTheUrlsOfOneTitleGiveOneId(String video, String start, String rests) {
    String[] urls =
        Arrays.stream(rests.split(" ")).map(rest -> start + rest).toArray(String[]::new);
    assertThat(Reading.of(log(urls)).videos()).hasSize(urls.length).containsOnly(video);
  }

  @Test
  void rememberingAFolderNeverChangesAVerdict() {
    String[] folders = {
      "", "http:/", "http://h", "/hls", "/a", "/a/720p", "/a.mp4", "/a%2520b", "/a;k=1"
    };
    String[] names = {
      "x-1.ts",
      "y-1.m4s",
      "1.ts",
      "q%2Fr.ts",
      "1;t=2.ts",
      "1.ts?CMCD=cid%3Dc",
      "1.ts?a&CMCD=ot%3Dk",
      "i.m3u8",
      "b.mp4"
    };
    Ingest shared = ingest(List.of(), Map.of());
    Random random = new Random(1);
    for (int i = 0; i < 1500; i++) {
      String url =
          folders[random.nextInt(folders.length)] + "/" + names[random.nextInt(names.length)];
      String body = (random.nextBoolean() ? "url\n" : "cs-uri-stem\n") + url;
      assertThat(Reading.of(shared, body).summary())
          .as(body)
          .isEqualTo(Reading.of(ingest(List.of(), Map.of()), body).summary());
    }
  }

  @Test
  void anExplicitIdOutranksCmcdWhichOutranksPatterns() {
    Ingest ingest = ingest(List.of("^/p/(?P<video>\\w+)/(\\w+)"), Map.of());
    String body =
        """
        {"video":"named","url":"/p/x/1.ts?CMCD=cid%3D%22c%22"}
        {"video":"-","url":"/p/x/1.ts","cmcd_session":"sid=\\"s\\",cid=\\"c\\""}
        {"url":"/p/x/1.ts"}
        {"url":"/q/x/1.ts"}
        """;
    assertThat(Reading.of(ingest, body).videos()).containsExactly("named", "c", "x", "/q/x");
  }

  @Test
  void patternsJoinTheirGroupsAndMayReadTheQuery() {
    Ingest ingest = ingest(List.of("^/(\\w+)/r\\d/(\\d+)", "^/play\\?id=([^&]+)"), Map.of());
    assertThat(Reading.of(ingest, log("/a/r1/7.bin", "/play?id=x%20y&t=1", "/a/r1/7.jpg")).videos())
        .containsExactly("a/7", "x y");
  }

  @Test
  void cmcdCanBeDistrustedAndHostsKept() {
    Mapping mapping = new Mapping(List.of(), Map.of(), List.of(), false, true, Duration.ofHours(1));
    String body =
        log("http://A.example/t/1.ts?CMCD=cid%3D%22c%22") + "{\"url\":\"/t/1.ts\",\"host\":\"b\"}";
    assertThat(Reading.of(new Ingest(mapping, Limits.DEFAULT), body).videos())
        .containsExactly("a.example/t", "b/t");
  }

  @Test
  @Timeout(60)
  @Slow
  void noPatternOrPathCanMakeMatchingExplode() {
    Ingest ingest = ingest(List.of("^/(a+)+$", "^/(a|aa)*b", "(.*a){20}x"), Map.of());
    assertThat(Reading.of(ingest, log("/" + "a".repeat(5000) + "!")).tally().ignored())
        .isEqualTo(1);
    for (String unit : List.of(".", "-1", "/", "/v1", ";a=", "/exp=", "%25", "1", ".a/")) {
      for (String end : List.of(".ts", ".mp4", ".m3u8", "/x.ts")) {
        Tally tally = Reading.of(log("/hls/" + unit.repeat(300_000) + end)).tally();
        assertThat(tally.accepted() + tally.ignored() + tally.rejected()).isEqualTo(1);
      }
    }
    assertThatThrownBy(() -> ingest(List.of("(a)\\1"), Map.of())).hasMessageContaining("RE2");
    assertThatThrownBy(() -> ingest(List.of("((a{999}){999}){999}"), Map.of()))
        .hasMessageContaining("too many times");
  }
}
