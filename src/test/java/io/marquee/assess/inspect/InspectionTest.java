package io.marquee.assess.inspect;

import static io.marquee.testing.SiteLog.TITLES;
import static io.marquee.testing.SiteLog.VIEWS;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.ingest.Mapping;
import io.marquee.ingest.Source;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.LogFiles;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import io.marquee.testing.SiteLog;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InspectionTest {
  private static final String NUMBERED =
      "0,1,2 /site/<name>/master.m3u8 /site/<name>/<r>/list.m3u8 /site/<name>/<r>/list<n>.ts";

  @TempDir private Path folder;

  static List<String> readByDefault() throws IOException {
    return layouts("default");
  }

  static List<String> readByInference() throws IOException {
    return layouts("inspect");
  }

  static List<String> readByNobody() throws IOException {
    return layouts("nobody");
  }

  @ParameterizedTest
  @MethodSource("readByDefault")
  void aLayoutThatTheDefaultsReadGetsNoPattern(String layout) throws IOException {
    Inspection found = inspect(new SiteLog(1).bingeing(2).add(layout).text());

    assertRight(found, 1);
    assertThat(found.patterns()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("readByInference")
  @Slow
  void inferredPatternsAlsoFitTitlesThatWereNotInTheLog(String layout) throws IOException {
    Inspection found = inspect(new SiteLog(1).add(layout).text());

    assertRight(found, 1);
    assertThat(found.patterns()).hasSizeBetween(1, 3).allMatch(each -> each.length() < 70);
    Inspection later = inspect(new SiteLog(2).add(layout).text(), mapping(found.patterns(), false));
    assertRight(later, 1);
    assertThat(later.patterns()).isEqualTo(found.patterns());
  }

  @ParameterizedTest
  @MethodSource("readByInference")
  @Slow
  void viewersMayWatchSeveralTitlesAndShareAnAddress(String layout) throws IOException {
    assertRight(inspect(new SiteLog(3).bingeing(2).sharing(2).add(layout).text()), 1);
  }

  @ParameterizedTest
  @MethodSource("readByNobody")
  void whereUrlsShareNoIdItSaysWhatToLog(String layout) throws IOException {
    Inspection found = inspect(new SiteLog(1).add(layout).text());

    assertThat(found.patterns()).isEmpty();
    assertThat(found.warnings())
        .singleElement()
        .asString()
        .contains("share no title id", "CMCD cid");
  }

  @Test
  @Tag("experiment")
  void everyLayoutIsReadOverManySeedsWithAndWithoutTheDefaults() throws IOException {
    List<String> layouts = new ArrayList<>(readByInference());
    layouts.addAll(readByDefault());
    for (int seed = 10; seed < 16; seed++) {
      for (String layout : layouts) {
        SiteLog log = new SiteLog(seed).bingeing(1 + seed % 3).sharing(1 + seed % 2).add(layout);
        Inspection found = inspect(log.text(), Mapping.DEFAULT, seed % 2 == 0);
        assertThat(List.of(found.videos(), found.views()))
            .as("seed %d, %s: %s", seed, layout, found.patterns())
            .containsExactly((long) TITLES, (long) VIEWS);
      }
    }
  }

  @Test
  @Slow
  void twoLayoutsOnOneSiteAreBothRead() throws IOException {
    List<String> layouts = new ArrayList<>(readByInference());
    layouts.addAll(readByDefault());
    Collections.shuffle(layouts, new Random(1));
    for (int i = 0; i < 12; i += 2) {
      SiteLog log = new SiteLog(4).add(layouts.get(i)).add(layouts.get(i + 1));
      assertRight(inspect(log.text()), 2);
    }
  }

  @Test
  void idsThatWereRightStayAndWhatIsNoVideoStaysIgnored() throws IOException {
    String log =
        new SiteLog(1)
            .add(NUMBERED)
            .add("480p,720p /site/old/<hex>/master.m3u8 - /site/old/<hex>/<r>/<n>.ts")
            .addForEveryViewer("/site/api/user/<n>")
            .addForEveryViewer("/site/north/poster.jpg")
            .text();

    Inspection found = inspect(log);

    assertRight(found, 2);
    assertThat(found.titles()).anyMatch(title -> title.video().matches("/site/old/[0-9a-f]{32}"));
    assertThat(found.ignored())
        .extracting(RowCounts.Ignored::rows)
        .containsExactly(2L * VIEWS, 2L * VIEWS);
  }

  @Test
  void anEpisodeIsATitleWithinItsShow() throws IOException {
    SiteLog log = new SiteLog(1);
    for (int episode = 1; episode <= 3; episode++) {
      log.add(NUMBERED.replace("<name>", "<name>/episode/" + episode));
    }

    Inspection found = inspect(log.text());

    assertRight(found, 3);
    assertThat(found.patterns()).containsExactly("^(/site/[^/]+/episode/[^/]+)/");
  }

  @Test
  void theOrderOfTheRowsMakesNoDifference() throws IOException {
    List<String> lines = new ArrayList<>(new SiteLog(1).add(NUMBERED).text().lines().toList());
    Collections.shuffle(lines, new Random(1));

    Inspection found = inspect(String.join("\n", lines));

    assertRight(found, 1);
    assertThat(found.patterns()).containsExactly("^(/site/[^/]+)/");
  }

  @Test
  void playbacksThatBeganBeforeTheLogMisleadNothing() throws IOException {
    String log = new SiteLog(1).add(NUMBERED).text();
    String clipped =
        log.lines()
            .filter(line -> !line.contains("master") || line.hashCode() % 3 == 0)
            .collect(Collectors.joining("\n"));

    assertRight(inspect(clipped), 1);
  }

  @Test
  void aWrongPatternOfTheOperatorsIsOverruled() throws IOException {
    Inspection found =
        inspect(new SiteLog(1).add(NUMBERED).text(), mapping(List.of("^/(\\w+)/"), false));

    assertRight(found, 1);
    assertThat(found.patterns()).containsExactly("^(/site/[^/]+)/", "^/(\\w+)/");
  }

  @Test
  void tenantsKeepTheirHosts() throws IOException {
    SiteLog log = new SiteLog(1);
    for (String host : List.of("http://a.example", "http://b.example")) {
      log.add(NUMBERED.replace(" /", " " + host + "/"));
    }

    Inspection found = inspect(log.text(), mapping(List.of(), true));

    assertRight(found, 2);
    assertThat(found.titles().get(0).video()).matches("[ab]\\.example/site/the-big_wave");
  }

  @Test
  void noTokenIsShown() throws IOException {
    String layout =
        "a,b /<token>/shop/<name>/master.m3u8?s=<token> - /<token>/shop/<name>/<r>/<n>.ts";

    Inspection found = inspect(new SiteLog(1).add(layout).text());

    assertThat(found.titles().get(0).urls()).contains("/***/shop/the-big_wave/master.m3u8");
    assertThat(InspectionReport.of(found, "log").toText()).doesNotContain("0a1b2c3d");
  }

  @Test
  void aLogThatHidesItsViewersIsCalledOut() throws IOException {
    String log = new SiteLog(1).add(NUMBERED).text();

    assertThat(
            inspect(
                    log.replaceAll("(?m)^[\\d.]+|(?<=Player/)\\d+", "10.0.0.1")
                        .replaceAll(":0\\d:\\d(\\d:\\d\\d) ", ":00:0$1 "))
                .warnings())
        .anyMatch(warning -> warning.contains("X-Forwarded-For"));
    assertThat(inspect("time,url\n1,/a/master.m3u8\n2,/a/1.ts\n").warnings())
        .singleElement()
        .asString()
        .contains("names no viewer");
  }

  @Test
  void nativeEventsAreCountedAsTheyAre() throws IOException {
    Inspection found = inspect("time,video,node,count\n1,a,x,2\n2,b,y,1\n3,a,y,4\n4,c,y,0\n");

    assertThat(found.format()).isEqualTo("csv");
    assertThat(found.titles())
        .containsExactly(
            new Inspection.Title("a", 6, List.of()), new Inspection.Title("b", 1, List.of()));
    assertThat(found.nodes())
        .containsExactly(new Inspection.Node("y", 5), new Inspection.Node("x", 2));
    assertThat(found.warnings()).isEmpty();
  }

  @Test
  @Slow
  void oddUrlsNeverStopItAndItsPatternsAlwaysCompile() throws IOException {
    String[] pieces = {
      "/", "/", "<name>", "<code>", "<r>", "<n>", "<token>", "(", "[", "$", "+", "%20", "?a=",
      "&b=", "-", ".", "é", "\\", "*", "{", "1"
    };
    Random random = new Random(1);
    for (int round = 0; round < 25; round++) {
      StringBuilder layout = new StringBuilder("1,b");
      String common =
          random.ints(5, 0, pieces.length).mapToObj(i -> pieces[i]).collect(Collectors.joining());
      for (String type : List.of(".m3u8", ".m3u8", random.nextBoolean() ? ".ts" : "")) {
        layout.append(" /").append(common);
        random.ints(3, 0, pieces.length).forEach(i -> layout.append(pieces[i]));
        layout.append("x").append(type);
      }
      String log = new SiteLog(round).add(layout.toString()).text();
      assertThat(inspect(log).rows()).as(layout.toString()).isEqualTo(log.lines().count());
    }
  }

  @Test
  @Slow
  void theSharedLayoutsAreRead() throws Exception {
    Path table = Prerequisites.sample("layouts.tsv");
    String tool = Prerequisites.sample("tools/layout-log").toString();
    List<String> names =
        Files.readAllLines(table).stream().skip(1).map(row -> row.split("\t")[0]).toList();
    int byDefault = 0;
    for (String name : names) {
      String log = Programs.run("python3", tool, table.toString(), name, "7");
      for (boolean fromScratch : List.of(false, true)) {
        Inspection found = inspect(log, Mapping.DEFAULT, fromScratch);
        assertThat(List.of(found.videos(), found.views())).as(name).containsExactly(30L, 400L);
        assertThat(found.warnings()).as(name).isEmpty();
        byDefault += found.patterns().isEmpty() ? 1 : 0;
      }
    }
    assertThat(byDefault).isEqualTo(names.size() - 1);
  }

  private static void assertRight(Inspection found, int layouts) {
    assertThat(List.of(found.videos(), found.views()))
        .as("videos and views under %s, such as %s", found.patterns(), found.titles())
        .containsExactly((long) layouts * TITLES, (long) layouts * VIEWS);
    assertThat(found.warnings()).isEmpty();
  }

  private static List<String> layouts(String reader) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/layouts.txt")).stream()
        .filter(line -> line.startsWith(reader))
        .map(line -> line.substring(reader.length() + 1))
        .toList();
  }

  private static Mapping mapping(List<String> patterns, boolean keepHost) {
    return new Mapping(patterns, Map.of(), List.of(), true, keepHost, Duration.ofMinutes(10));
  }

  private Inspection inspect(String log) throws IOException {
    return inspect(log, Mapping.DEFAULT);
  }

  private Inspection inspect(String log, Mapping mapping) throws IOException {
    return inspect(log, mapping, false);
  }

  private Inspection inspect(String log, Mapping mapping, boolean fromScratch) throws IOException {
    Path file = Files.writeString(folder.resolve("edge.log"), log);
    LogFiles logs = LogFiles.of(List.of(file), mapping, Source.DEFAULT);
    return Inspection.of(logs, fromScratch, Long.MAX_VALUE / 2, Progress.NONE);
  }
}
