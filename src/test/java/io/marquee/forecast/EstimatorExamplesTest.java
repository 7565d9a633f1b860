package io.marquee.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.marquee.event.Event;
import io.marquee.store.Ranking.Item;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorExamplesTest {
  private static final double DAY = 86_400;

  private static Item item(String video, double score) {
    return new Item(video, score);
  }

  @Test
  void mipdSumsTheAgesOfTheLastK() {
    // a: 10 + 20 + 30. b has two requests, so its third counts as made at the floor, second 0.
    assertThat(new Engine("mipd:k=3").request("a", 0, 70, 80, 90).request("b", 95, 99).at(100))
        .containsExactly(item("a", 60), item("b", 1 + 5 + 100));
  }

  @Test
  void thePapersPaddingPutsOneFreshRequestAboveAHit() {
    Engine engine = new Engine("mipd:k=3,padding=oldest");
    assertThat(engine.request("hit", 70, 80, 90).request("stray", 99).at(100))
        .containsExactly(item("stray", 3), item("hit", 60));
  }

  @Test
  void theFloorIsMidnightThirtyDaysAgoOnceThatIsLater() {
    Engine engine = new Engine("mipd:k=2").request("old", 0, 1).request("new", 40 * DAY);
    assertThat(engine.at(40 * DAY + 5))
        .containsExactly(item("new", 5 + 30 * DAY + 5), item("old", 2 * (30 * DAY + 5)));
  }

  @Test
  void mipdKeepsRunsLongerThanOneWordHolds() {
    Engine engine = new Engine("mipd:k=5000").repeat("a", 0, 4000).repeat("a", 10, 3000);
    assertThat(engine.repeat("a", 5, 500).at(10)).containsExactly(item("a", 500 * 5 + 1500 * 10));
  }

  @Test
  void lrfuHalvesEachRequestEveryHalfLife() {
    Engine engine = new Engine("lrfu:half-life=1m").request("a", 0, 60, 120);
    assertThat(engine.at(120)).containsExactly(item("a", 1.75));
    assertThat(engine.at(720)).containsExactly(item("a", 1.75 / 1024));
  }

  @Test
  void lrfuKeepsItsOrderAfterScoresUnderflow() {
    Engine engine = new Engine("lrfu:half-life=1m").repeat("many", 0, 9).request("recent", 60);
    assertThat(engine.request("now", 30 * DAY, 30 * DAY).at(30 * DAY))
        .containsExactly(item("now", 2), item("many", 0), item("recent", 0));
  }

  @Test
  void ewmaStartsAtTheFirstGapAndAgesInSilence() {
    Engine engine = new Engine("ewma:p=0.5").request("a", 0, 10, 30).request("once", 30);
    assertThat(engine.at(30)).containsExactly(item("a", 15), new Item("once", null));
    assertThat(engine.at(130).get(0)).isEqualTo(item("a", 0.5 * 15 + 0.5 * 100));
  }

  @Test
  void withoutAgingOneBurstLeadsForEver() {
    Engine engine = new Engine("ewma:aging=off").request("burst", 0, 1);
    assertThat(engine.request("steady", DAY, DAY + 10).at(DAY + 10))
        .containsExactly(item("burst", 1), item("steady", 10));
  }

  @Test
  void aLateRequestShortensEwmaLessTheLaterItIs() {
    // T is 10. A request one such gap late has the weight p(1 - p); an hour late, next to none.
    assertThat(new Engine("ewma:p=0.5").request("a", 0, 10, 20, 10).at(20))
        .containsExactly(item("a", 7.5));
    assertThat(new Engine("ewma:p=0.5").request("a", 3600, 3610, 0).at(3610))
        .containsExactly(item("a", 10));
  }

  @Test
  void basicPredictsTheLastCompletePeriod() {
    Engine engine = new Engine("basic").repeat("a", 0, 9).repeat("a", 1800, 2).repeat("b", 1900, 3);
    assertThat(engine.at(1900)).containsExactly(item("a", 9), item("b", 0));
    assertThat(engine.at(3600)).containsExactly(item("b", 3), item("a", 2));
  }

  @Test
  void desFollowsThePapersRecursion() {
    // Y = 0, 10, 30. S' = 0, 7.5, 24.375. S'' = 0, 5.625, 19.6875. L + T - Y = 13.125.
    Engine engine = new Engine("des:alpha=0.75,window=3").repeat("a", 0, 10).repeat("a", 1800, 20);
    assertThat(engine.at(3600).get(0).score()).isCloseTo(13.125, within(1e-12));
  }

  @Test
  void tiesGoToTheMoreRecentRequestThenToTheSmallerId() {
    Engine engine = new Engine("lfu", 3).request("7", 1).request("z", 2).request("007", 1);
    assertThat(engine.at(2)).extracting(Item::video).containsExactly("z", "007", "7");
  }

  @Test
  void aCountOfZeroCountsNothing() {
    assertThat(new Engine("lfu").request("a", 0).repeat("b", 1, 0).at(1))
        .containsExactly(item("a", 1));
  }

  @Test
  void totalsStopAtTheLargestLongRatherThanWrap() {
    Engine engine = new Engine("lfu");
    for (int i = 0; i < 10_000; i++) {
      engine.repeat("a", 0, Event.MAX_COUNT);
    }
    assertThat(engine.at(0)).containsExactly(item("a", Long.MAX_VALUE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mipd", "lrfu", "ewma", "lfu", "lru", "basic", "des"})
  void aHugeCountAndAGapOfYearsGiveFiniteScores(String estimator) {
    Engine engine = new Engine(estimator).repeat("a", 0, Event.MAX_COUNT);
    List<Item> items = engine.repeat("a", 9000 * DAY, Event.MAX_COUNT).at(9000 * DAY + 1800);
    assertThat(items.get(0).score()).isFinite();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          arc | choose from
          mipd:k=0 | mipd k must be a whole number from 1 to 1000000
          mipd:kk=3 | unknown mipd option 'kk'; choose from k, padding
          lru:k=3 | lru takes no options
          lrfu:half-life=60 | must be a duration such as
          ewma:aging=no | choose from on, off
          """)
  void aBadSpecNamesWhatIsValid(String spec, String message) {
    assertThatThrownBy(() -> new Engine(spec)).hasMessageContaining(message);
  }
}
