package io.marquee.web;

import static io.marquee.testing.RankingAssertions.assertSameOrder;
import static io.marquee.testing.RankingAssertions.assertSameUpToRounding;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.store.Ranking;
import io.marquee.testing.Globo;
import io.marquee.testing.Jar;
import io.marquee.testing.LoadedGlobo;
import io.marquee.testing.NaiveRanking;
import io.marquee.testing.RunningService;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealTraceIT {
  private static final long PERIOD = 30 * Micros.MINUTE;

  @Test
  void afterSendingGlobosFirstDaysEveryRankingEqualsBruteForce(@TempDir Path folder)
      throws Exception {
    int count = 250_000;
    try (RunningService service = new RunningService()) {
      Jar.Outcome sent =
          Jar.run("send", Globo.writeFirst(count, folder).toString(), "--url", service.url());
      assertThat(sent.exitCode()).as(sent.err()).isZero();
      compare(service, Globo.events().subList(0, count), count);
    }
  }

  @Test
  @Tag("experiment")
  void afterSendingGloboEveryRankingEqualsBruteForce() throws Exception {
    compare(LoadedGlobo.service(), Globo.events(), 1_538_528);
  }

  private static void compare(RunningService service, List<Event> events, long requests) {
    assertThat(
            service
                .json("/nodes")
                .get("nodes")
                .valueStream()
                .mapToLong(node -> node.get("requests").asLong())
                .sum())
        .isEqualTo(requests);

    for (String node : new String[] {null, "r25"}) {
      NaiveRanking naive = new NaiveRanking(events, node, events.get(events.size() - 1).time());
      assertSameOrder(top(service, node, "mipd"), naive.mipd(16, false), 200);
      assertSameOrder(top(service, node, "lrfu"), naive.lrfu(3600), 200);
      assertSameOrder(top(service, node, "ewma"), naive.ewma(0.1, true), 200);
      assertSameOrder(top(service, node, "lfu"), naive.lfu(), 200);
      assertSameOrder(top(service, node, "lru"), naive.lru(), 200);
      assertSameOrder(top(service, node, "basic"), naive.basic(PERIOD), 200);
      assertSameUpToRounding(top(service, node, "des"), naive.des(PERIOD, 0.99, 7), 200);
    }
  }

  private static List<Ranking.Item> top(RunningService service, String node, String estimator) {
    return service
        .json("/top?c=200&estimator=" + estimator + (node == null ? "" : "&node=" + node))
        .get("items")
        .valueStream()
        .map(item -> new Ranking.Item(item.get("video").asString(), item.get("score").asDouble()))
        .toList();
  }
}
