package io.marquee.web.http;

import io.marquee.web.sender.Reply;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.stereotype.Component;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.core.publisher.Mono;

/**
 * Answers what {@link ProblemHandler} does not, such as a bug or a fault in a filter, with a
 * problem detail too. It comes just before Boot's handler, and has that one's fields as well.
 */
@Component
@Order(-2)
final class UncaughtFaultHandler implements WebExceptionHandler {
  private static final Logger LOG = LoggerFactory.getLogger(UncaughtFaultHandler.class);

  private final Clock wallClock;

  UncaughtFaultHandler(Clock wallClock) {
    this.wallClock = wallClock;
  }

  @Override
  public Mono<Void> handle(ServerWebExchange exchange, Throwable fault) {
    ServerHttpRequest request = exchange.getRequest();
    ServerHttpResponse response = exchange.getResponse();
    if (response.isCommitted() || DisconnectedClientHelper.isClientDisconnectedException(fault)) {
      return Mono.error(fault);
    }
    HttpStatus status = HttpStatus.INTERNAL_SERVER_ERROR;
    // The fault's own message may quote what the caller should not see.
    String detail = "the request failed; the service's log has the cause, under " + request.getId();
    if (fault instanceof ErrorResponse known) {
      status = HttpStatus.valueOf(known.getStatusCode().value());
      detail = Objects.requireNonNullElse(known.getBody().getDetail(), status.getReasonPhrase());
    }
    if (status.is5xxServerError()) {
      LOG.error(
          "[{}] {} {} failed", request.getId(), request.getMethod(), request.getPath(), fault);
    }
    Instant now = wallClock.instant();
    Map<String, Object> bootsFields =
        Map.of(
            "timestamp", now,
            "path", request.getPath().value(),
            "error", status.getReasonPhrase(),
            "requestId", request.getId());
    Reply reply = Reply.refusal(request, status, detail, bootsFields, now.toEpochMilli());
    return response.writeWith(Mono.just(reply.begin(response)));
  }
}
