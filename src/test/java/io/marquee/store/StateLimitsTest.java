package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Tuning;
import io.marquee.input.UnavailableException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateLimitsTest {
  private static Service limitedTo(int videos, long bytes, int shards) {
    return new Service(Tuning.DEFAULT, shards, new StateLimits(3, videos, bytes));
  }

  /** Each batch has 100 videos that are never seen again, and 20 that always are. */
  private static Service flood(Service service, int from, int to) {
    for (int number = from; number < to; number++) {
      EventBatch batch = new EventBatch();
      long time = Service.START + number * 5 * Micros.MINUTE;
      for (int i = 0; i < 100; i++) {
        batch.add(new Event(time, "once-" + number + "-" + i, "n" + i % 3, 1));
        batch.add(new Event(time, "hit-" + i % 20, "n" + i % 3, 2 + i % 20));
      }
      service.intake.accept(batch, null);
    }
    return service;
  }

  @Test
  void theColdestAreForgottenAndTheTopIsIntact() {
    Service limited = flood(limitedTo(500, Long.MAX_VALUE, 2), 0, 100);
    Service unlimited = flood(new Service(), 0, 100);

    assertThat(limited.state.videoCount()).isBetween(450, 500);
    assertThat(limited.state.forgottenVideos()).isEqualTo(10_020 - limited.state.videoCount());
    assertThat(limited.requests()).isEqualTo(unlimited.requests());
    for (String estimator : List.of("mipd", "lrfu", "ewma", "lfu", "lru")) {
      assertThat(limited.top(estimator)).isEqualTo(unlimited.top(estimator));
    }
    // Below the hits, the experts rank the last period's strays, some of which are forgotten.
    for (String expert : List.of("basic", "des")) {
      assertThat(limited.top(expert).subList(0, 20))
          .isEqualTo(unlimited.top(expert).subList(0, 20));
    }
    assertThat(limited.top("auto").subList(0, 20)).allMatch(item -> item.video().startsWith("hit"));
  }

  @Test
  void memoryIsHeldToItsLimit() {
    Service limited = flood(limitedTo(Integer.MAX_VALUE, 200_000, 2), 0, 100);
    assertThat(limited.state.memoryBytes()).isBetween(150_000L, 200_000L);
    assertThat(limited.top("lfu").get(0)).isEqualTo(new Ranking.Item("hit-19", 21.0 * 500));
  }

  @Test
  void nodesCannotCrowdOutTheVideos() {
    Service service = new Service(Tuning.DEFAULT, 1, new StateLimits(2000, 2000, 1_000_000));
    EventBatch batch = new EventBatch();
    for (int i = 0; i < 1000; i++) {
      batch.add(new Event(Service.START, "v" + i, "n" + i, 20));
    }
    service.intake.accept(batch.slice(0, 500), null);
    for (int i = 0; i < 1000; i++) {
      batch.add(new Event(Service.START, "v0", "n" + i, 1));
    }
    service.intake.accept(batch.slice(1000, 2000), null);

    assertThat(service.state.memoryBytes()).isGreaterThan(1_000_000);
    assertThat(service.state.videoCount()).isEqualTo(500);
  }

  @Test
  void theSameVideosAreForgottenAfterARestartWithOtherShards(@TempDir Path folder)
      throws IOException {
    Service original = flood(limitedTo(300, Long.MAX_VALUE, 1).storedIn(folder), 0, 40);
    original.storage.close();
    Service restarted = flood(limitedTo(300, Long.MAX_VALUE, 3).storedIn(folder), 40, 80);
    assertThat(restarted.answers())
        .isEqualTo(flood(limitedTo(300, Long.MAX_VALUE, 2), 0, 80).answers());
  }

  @Test
  void nodesPastTheLimitAreRefusedByName() {
    Service service = limitedTo(10, Long.MAX_VALUE, 1);
    Consumer<String> check = service.intake.newNodeCheck();
    List.of("a", "b", "a", "c").forEach(check);
    assertThatThrownBy(() -> check.accept("d"))
        .hasMessage("node 'd' is new, and marquee.limits.max-nodes is 3");

    flood(service, 0, 1);
    service.intake.newNodeCheck().accept("n2");
    EventBatch checkedEarlier = EventBatch.of(List.of(new Event(Service.START, "v", "a", 1)));
    assertThatThrownBy(() -> service.intake.accept(checkedEarlier, null))
        .isInstanceOf(UnavailableException.class);
  }
}
