package io.marquee.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ConnectionLimitTest {
  private final AtomicLong nanos = new AtomicLong(-5);
  private final List<String> lines = new ArrayList<>();
  private final ConnectionLimit limit = new ConnectionLimit(1, nanos::get, lines::add);

  @Test
  void refusalsGetOneLineAMinuteWithTheirCount() {
    assertThat(connect().isOpen()).isTrue();
    assertThat(lines).isEmpty();
    for (int i = 0; i < 100; i++) {
      assertThat(connect().isOpen()).isFalse();
      nanos.addAndGet(Duration.ofSeconds(1).toNanos());
    }
    assertThat(lines)
        .containsExactly(
            "Refusing connections past marquee.limits.max-connections, 1; 1 since the start",
            "Refusing connections past marquee.limits.max-connections, 1; 61 since the start");
  }

  @Test
  void onlyAnAdmittedConnectionFreesAPlace() {
    EmbeddedChannel first = connect();
    connect();
    assertThat(connect().isOpen()).isFalse();
    first.close();
    assertThat(connect().isOpen()).isTrue();
    assertThat(connect().isOpen()).isFalse();
  }

  private EmbeddedChannel connect() {
    EmbeddedChannel channel = new EmbeddedChannel();
    limit.admit(channel);
    return channel;
  }
}
