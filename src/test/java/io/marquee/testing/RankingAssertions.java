package io.marquee.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.store.Ranking;
import io.marquee.testing.NaiveRanking.Entry;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Compares a ranking with the naive model's. */
public final class RankingAssertions {
  private RankingAssertions() {}

  /** The same videos in the same order, with the same scores: for integer arithmetic. */
  public static void assertSameOrder(List<Ranking.Item> actual, List<Entry> expected, int c) {
    assertThat(actual.stream().map(Ranking.Item::video))
        .containsExactlyElementsOf(expected.stream().limit(c).map(Entry::video).toList());
    assertSameUpToRounding(actual, expected, c);
  }

  /**
   * Each place has the model's score for that place, and so has the video in it. Two videos can
   * therefore change places only if rounding is all that tells their scores apart.
   */
  public static void assertSameUpToRounding(
      List<Ranking.Item> actual, List<Entry> expected, int c) {
    Map<String, Double> scoreOf =
        expected.stream().collect(Collectors.toMap(Entry::video, Entry::score));
    assertThat(actual.stream().map(Ranking.Item::video))
        .hasSize(Math.min(c, expected.size()))
        .doesNotHaveDuplicates();
    for (int place = 0; place < actual.size(); place++) {
      Ranking.Item item = actual.get(place);
      double score = item.score() == null ? Double.POSITIVE_INFINITY : item.score();
      assertClose(score, expected.get(place).score(), "score at rank " + (place + 1));
      assertClose(score, scoreOf.get(item.video()), "score of " + item.video());
    }
  }

  private static void assertClose(double actual, double expected, String what) {
    if (actual != expected) {
      assertThat(expected).as(what).isFinite();
      assertThat(actual).as(what).isCloseTo(expected, within(1e-9 * Math.abs(expected) + 1e-11));
    }
  }
}
