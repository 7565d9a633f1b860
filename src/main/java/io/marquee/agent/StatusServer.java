package io.marquee.agent;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.marquee.input.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import tools.jackson.databind.json.JsonMapper;

/** Answers {@code GET /status}, for a probe or an operator on the edge's own machine. */
final class StatusServer implements Closeable {
  private final HttpServer server;

  StatusServer(InetSocketAddress address, Supplier<Object> status) {
    // Otherwise each answer waits 40 ms for the acknowledgement of its headers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new BadInputException("--listen cannot use %s: %s".formatted(address, e.getMessage()));
    }
    server.createContext("/", exchange -> answer(exchange, status));
    server.start();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private static void answer(HttpExchange exchange, Supplier<Object> status) throws IOException {
    try (exchange) {
      if (!exchange.getRequestMethod().equals("GET")
          || !exchange.getRequestURI().getPath().equals("/status")) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
        return;
      }
      byte[] body = JsonMapper.shared().writeValueAsBytes(status.get());
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
