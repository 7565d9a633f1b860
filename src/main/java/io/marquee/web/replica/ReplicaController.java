package io.marquee.web.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.cluster.Cluster;
import io.marquee.config.KafkaSettings;
import io.marquee.input.UnavailableException;
import io.marquee.web.http.BodyBytes;
import io.swagger.v3.oas.annotations.Hidden;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.annotation.Conditional;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Answers other replicas. This is no part of the API: it takes their secret, and no token. */
@RestController
@Hidden
@Conditional(KafkaSettings.Present.class)
class ReplicaController implements DisposableBean {
  private static final int MAX_CALL_BYTES = 256 << 20;
  private static final int THREADS = 256;
  private static final int QUEUED_A_THREAD = 16;

  /** Not the queries' own pool: two replicas that had filled theirs would wait for each other. */
  private final Scheduler callers =
      Schedulers.newBoundedElastic(THREADS, QUEUED_A_THREAD, "replica-call", 60, true);

  private final Cluster cluster;

  ReplicaController(Cluster cluster) {
    this.cluster = cluster;
  }

  @PostMapping(Cluster.CALL_PATH)
  Mono<ResponseEntity<byte[]>> call(ServerHttpRequest request) {
    if (!cluster.admits(request.getHeaders().getFirst(Cluster.SECRET_HEADER))) {
      return Mono.just(
          refusal(HttpStatus.UNAUTHORIZED, "marquee.kafka.secret is missing or wrong"));
    }
    return BodyBytes.whole(request, MAX_CALL_BYTES)
        .publishOn(callers)
        .map(
            call ->
                ResponseEntity.ok()
                    .contentType(MediaType.APPLICATION_JSON)
                    .body(cluster.answer(call)))
        .onErrorResume(
            UnavailableException.class,
            fault ->
                Mono.just(
                    refusal(HttpStatus.SERVICE_UNAVAILABLE, String.valueOf(fault.getMessage()))));
  }

  @Override
  public void destroy() {
    callers.dispose();
  }

  private static ResponseEntity<byte[]> refusal(HttpStatus status, String cause) {
    return ResponseEntity.status(status)
        .contentType(MediaType.TEXT_PLAIN)
        .body(cause.getBytes(UTF_8));
  }
}
