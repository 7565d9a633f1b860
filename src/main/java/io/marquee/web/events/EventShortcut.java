package io.marquee.web.events;

import io.marquee.metrics.ShortcutTimers;
import io.marquee.web.access.Permissions;
import io.marquee.web.http.UnknownParameters;
import io.marquee.web.upload.Exchange;
import io.netty.util.AsciiString;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.stereotype.Component;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerResponse;

/**
 * Takes {@code POST /events} ahead of the filters and the dispatcher, which cost several times as
 * much as a batch of one event does.
 *
 * <p>It takes only a request that those would have nothing to say about: one with the right token,
 * from no other site's page, and with no unknown parameter. Any other goes the usual way, so every
 * refusal of access and every warning is still made in one place.
 */
@Component
final class EventShortcut implements HttpHandlerDecoratorFactory {
  static final String PATH = "/events";

  private static final AsciiString SNIFFING = AsciiString.cached("X-Content-Type-Options");
  private static final AsciiString NO_SNIFFING = AsciiString.cached("nosniff");

  private final EventBatches batches;
  private final Permissions permissions;
  private final ShortcutTimers timers;

  EventShortcut(EventBatches batches, Permissions permissions, ShortcutTimers timers) {
    this.batches = batches;
    this.permissions = permissions;
    this.timers = timers;
  }

  @Override
  public HttpHandler apply(HttpHandler usual) {
    return (request, response) ->
        applies(request) ? take(request, response) : usual.handle(request, response);
  }

  private boolean applies(ServerHttpRequest request) {
    try {
      return request.getMethod().equals(HttpMethod.POST)
          && request.getPath().pathWithinApplication().value().equals(PATH)
          && UnknownParameters.areAllForReadingABody(request)
          && permissions.wouldPass(request);
    } catch (IllegalArgumentException malformed) {
      return false;
    }
  }

  private Mono<Void> take(ServerHttpRequest request, ServerHttpResponse response) {
    long startNanos = System.nanoTime();
    HttpServerResponse answer = ServerHttpResponseDecorator.getNativeResponse(response);
    answer.responseHeaders().add(SNIFFING, NO_SNIFFING);
    return batches
        .take(new Exchange(request, response))
        .doOnSuccess(done -> timers.record(answer.status().code(), System.nanoTime() - startNanos))
        .onErrorComplete(DisconnectedClientHelper::isClientDisconnectedException);
  }
}
