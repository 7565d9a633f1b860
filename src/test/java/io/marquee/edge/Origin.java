package io.marquee.edge;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToIntFunction;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Serves any path as zeros that stay fresh for a day, and counts the bytes of the bodies. */
final class Origin implements AutoCloseable {
  /** A path that starts so stays fresh for only a second. */
  static final String BRIEF = "/brief";

  private final AtomicLong sentBytes = new AtomicLong();
  private final AtomicLong requests = new AtomicLong();
  private final DisposableServer server;

  Origin(ToIntFunction<String> sizeOfPath) {
    server =
        HttpServer.create()
            .host("127.0.0.1")
            .handle(
                (request, response) -> {
                  int size = sizeOfPath.applyAsInt(request.uri());
                  sentBytes.addAndGet(size);
                  requests.incrementAndGet();
                  return response
                      .header(
                          "Cache-Control",
                          "max-age=" + (request.uri().startsWith(BRIEF) ? 1 : 86_400))
                      .header(
                          "Date",
                          DateTimeFormatter.RFC_1123_DATE_TIME.format(
                              OffsetDateTime.now(ZoneOffset.UTC)))
                      .header("Content-Length", Integer.toString(size))
                      .sendByteArray(Mono.just(new byte[size]));
                })
            .bindNow();
  }

  int port() {
    return server.port();
  }

  long requests() {
    return requests.get();
  }

  long sentBytes() {
    return sentBytes.get();
  }

  @Override
  public void close() {
    server.disposeNow();
  }
}
