package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import io.marquee.input.UnavailableException;
import java.io.IOException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class PeersTest {
  @Test
  void aClientThatHasFailedEveryCallForHalfAMinuteIsReplaced() {
    HttpClient dead = mock(HttpClient.class);
    when(dead.sendAsync(any(), any()))
        .thenReturn(CompletableFuture.failedFuture(new IOException()));
    AtomicInteger made = new AtomicInteger();
    AtomicLong nanos = new AtomicLong();
    Supplier<HttpClient> clients =
        () -> {
          made.incrementAndGet();
          return dead;
        };
    Peers peers = new Peers(false, "secret", clients, nanos::get);

    List<Integer> madeByThen = new ArrayList<>();
    for (int second : new int[] {0, 30, 31, 32}) {
      nanos.set(Duration.ofSeconds(second).toNanos());
      Supplier<Object> call =
          peers.call(
              "127.0.0.1:1",
              new Call.OwnJobs(null, false),
              Peers.JSON.constructType(Object.class),
              Duration.ofMinutes(1));
      assertThatThrownBy(call::get).isInstanceOf(UnavailableException.class);
      madeByThen.add(made.get());
    }
    assertThat(madeByThen).containsExactly(1, 1, 2, 2);
  }
}
