package io.marquee.ingest.video;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.EventBatch;
import io.marquee.testing.Logs;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SegmentFoldersTest {
  private static final List<String> FOLDERS =
      List.of(
          "/vod",
          "/a",
          "/720p",
          "/",
          "/a.mp4",
          "/%61",
          "/st=1",
          "/x;s=1",
          "/é",
          "/token",
          "/a1b2c3d4e5f6a7b8c9");
  private static final List<String> NAMES =
      List.of(
          "/1.ts",
          "/b-2.m4s",
          "/m_w123456_3.ts",
          "/%31.ts",
          "/a%2F1.ts",
          "/1.ts?t=9",
          "/.ts",
          "/1.ts?CMCD=cid%3Dx");

  @Test
  void aTokenThatAPatternTakesIntoTheIdStaysOutOfTheObjectsKey() {
    String line = Logs.line(0, 1, "/hls/a1b2c3d4e5f6a7b8c9,1780003684/seg-1.ts", 9);

    EventBatch twice = Logs.read(line + line, "^(/[^/]+/[^/]+)/");

    assertThat(twice.details().object(1)).isEqualTo(twice.details().object(0));
  }

  /** A logged query, even one that says nothing, keeps a row off every short cut. */
  @Test
  void shortCutsGiveTheVideoAndObjectThatTheRulesGive() {
    Random random = new Random(1);
    StringBuilder quick = new StringBuilder();
    for (int line = 0; line < 4000; line++) {
      StringBuilder url = new StringBuilder();
      for (int depth = 1 + random.nextInt(3); depth > 0; depth--) {
        url.append(FOLDERS.get(random.nextInt(FOLDERS.size())));
      }
      quick.append(Logs.line(0, 1, url + NAMES.get(random.nextInt(NAMES.size())), 9));
    }
    for (String[] patterns : new String[][] {{}, {"^(/[^/]+)/"}, {"^/[^/]+/([^/]+)/"}}) {
      EventBatch cut = Logs.read(quick.toString(), patterns);
      EventBatch whole = Logs.read(quick.toString().replace("\n", "query=x\n"), patterns);
      assertThat(cut.events()).hasSizeGreaterThan(3000).isEqualTo(whole.events());
      for (int row = 0; row < cut.size(); row++) {
        assertThat(cut.details().object(row)).isEqualTo(whole.details().object(row));
      }
    }
  }
}
