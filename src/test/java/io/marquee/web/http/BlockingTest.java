package io.marquee.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Reactor takes these errors for fatal, and would leave the request unanswered. */
class BlockingTest {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  @Test
  void runningOutOfHeapIsOverload() {
    assertThatThrownBy(() -> throwing(new OutOfMemoryError("made up")).block(PATIENCE))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.status().value()).isEqualTo(503));
  }

  @Test
  void anyOtherErrorIsAnsweredToo() {
    assertThatThrownBy(() -> throwing(new StackOverflowError()).block(PATIENCE))
        .hasCauseInstanceOf(StackOverflowError.class);
  }

  private static Mono<Object> throwing(Error error) {
    return Blocking.call(
        () -> {
          throw error;
        });
  }
}
