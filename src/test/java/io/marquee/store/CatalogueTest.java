package io.marquee.store;

import static io.marquee.event.Event.UNKNOWN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Limits;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.Source;
import io.marquee.ingest.Tally;
import io.marquee.ingest.TooLargeException;
import io.marquee.ingest.Views;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogueTest {
  private final Catalogue catalogue = new Catalogue(1000);
  private final Intake intake =
      new Intake(
          new LiveState(Tuning.DEFAULT, 1),
          new Views(Duration.ofMinutes(1), 1),
          catalogue,
          new RecentKeys(1, Duration.ofHours(1)));

  @Test
  void aListedSizeOutranksALearnedOne() {
    intake.list(
        List.of(new Listing("a", 10, "A", null), new Listing("b", UNKNOWN, "B", null)), false);
    learn("a", 7);
    learn("b", 8);
    assertThat(List.of(catalogue.size("a"), catalogue.size("b"), catalogue.size("c")))
        .containsExactly(10L, 8L, UNKNOWN);

    intake.list(List.of(new Listing("a", UNKNOWN, null, "/a")), false);
    assertThat(catalogue.find(List.of("a")).get(0).listing())
        .isEqualTo(new Listing("a", 10, "A", "/a"));

    intake.list(List.of(new Listing("b", 3, null, null)), true);
    assertThat(List.of(catalogue.size("a"), catalogue.size("b"))).containsExactly(7L, 3L);
  }

  @Test
  void listingsPastTheBoundChangeNothing() {
    intake.list(List.of(new Listing("a", 1, null, null)), false);
    List<Listing> many =
        IntStream.range(0, 9).mapToObj(i -> new Listing("v" + i, 1, null, null)).toList();
    assertThatThrownBy(() -> intake.list(many, false)).isInstanceOf(TooLargeException.class);
    assertThatThrownBy(() -> intake.list(many, true)).isInstanceOf(TooLargeException.class);
    assertThat(catalogue.after("", 10))
        .extracting(entry -> entry.listing().video())
        .containsExactly("a");
  }

  @Test
  void learnedSizesPastTheBoundForgetTheLeastRecent() {
    for (int i = 0; i < 100; i++) {
      learn("hot", 5);
      learn("v" + i, 1);
    }
    assertThat(List.of(catalogue.size("hot"), catalogue.size("v0"))).containsExactly(5L, UNKNOWN);
    assertThat(catalogue.counts().learned()).isBetween(2, 20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,size,title,url\n007,1500000000,\"A, \"\"b\"\"\nc\",/a.mp4\nTotal,4,,\ny,1,,file:///etc",
        "URL;Title;Size (bytes);ID\n/a.mp4;\"A, \"\"b\"\"\nc\";1,5 GB;007\n;;0;x\n;t;1;",
        "{\"videos\":[{\"id\":\"007\",\"size\":\"1.5GB\",\"title\":\"A, \\\"b\\\"\\nc\",\"url\":\"/a.mp4\"},{},7]}"
      })
  void isReadFromCsvOrJson(String body) throws IOException {
    List<Listing> read = new ArrayList<>();
    Tally tally =
        new Ingest(Mapping.DEFAULT, Limits.DEFAULT)
            .readCatalogue(
                new ByteArrayInputStream(body.getBytes(UTF_8)),
                Source.DEFAULT,
                bytes -> {},
                read::add);
    assertThat(read).containsExactly(new Listing("007", 1_500_000_000, "A, \"b\"\nc", "/a.mp4"));
    assertThat(tally.rejected()).isEqualTo(2);
  }

  private void learn(String video, long size) {
    catalogue.learn(EventBatch.of(List.of(new Event(1, video, "n", 1, size, 1, CacheStatus.HIT))));
  }
}
