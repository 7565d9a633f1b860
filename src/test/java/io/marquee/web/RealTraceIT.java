package io.marquee.web;

import static io.marquee.testing.RankingAssertions.assertSameOrder;
import static io.marquee.testing.RankingAssertions.assertSameUpToRounding;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.store.Ranking;
import io.marquee.testing.Globo;
import io.marquee.testing.LoadedGlobo;
import io.marquee.testing.NaiveRanking;
import io.marquee.testing.RunningService;
import java.util.List;
import org.junit.jupiter.api.Test;

class RealTraceIT {
  private static final long PERIOD = 30 * Micros.MINUTE;

  @Test
  void afterSendingGloboEveryRankingEqualsBruteForce() throws Exception {
    List<Event> events = Globo.events();
    RunningService service = LoadedGlobo.service();
    assertThat(
            service
                .json("/nodes")
                .get("nodes")
                .valueStream()
                .mapToLong(node -> node.get("requests").asLong())
                .sum())
        .isEqualTo(1_538_528);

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
