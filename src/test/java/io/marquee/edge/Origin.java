package io.marquee.edge;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Serves any path as zeros that stay fresh for a day, and counts the bytes of the bodies. */
final class Origin implements AutoCloseable {
  /** A path that starts so stays fresh for only a second. */
  static final String BRIEF = "/brief";

  private static final Pattern RANGE = Pattern.compile("bytes=(\\d+)-(\\d+)");

  private final AtomicLong sentBytes = new AtomicLong();
  private final AtomicLong requests = new AtomicLong();
  private final DisposableServer server;

  Origin(ToIntFunction<String> sizeOfPath) {
    server =
        HttpServer.create()
            .host("127.0.0.1")
            .handle(
                (request, response) ->
                    serve(request, response, sizeOfPath.applyAsInt(request.uri())))
            .bindNow();
  }

  private Publisher<Void> serve(HttpServerRequest request, HttpServerResponse response, int size) {
    Matcher range = RANGE.matcher(request.requestHeaders().get("Range", ""));
    int length = size;
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = Math.min(size - 1, Integer.parseInt(range.group(2)));
      length = last - first + 1;
      response.status(206).header("Content-Range", "bytes " + first + "-" + last + "/" + size);
    }
    sentBytes.addAndGet(length);
    requests.incrementAndGet();
    return response
        .header("Cache-Control", "max-age=" + (request.uri().startsWith(BRIEF) ? 1 : 86_400))
        .header(
            "Date", DateTimeFormatter.RFC_1123_DATE_TIME.format(OffsetDateTime.now(ZoneOffset.UTC)))
        .header("Content-Length", Integer.toString(length))
        .sendByteArray(Mono.just(new byte[length]));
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
