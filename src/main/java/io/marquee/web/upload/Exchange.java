package io.marquee.web.upload;

import io.netty.channel.EventLoop;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import reactor.netty.Connection;

/** A request and its response: all that an upload needs, whether or not a route has found it. */
public record Exchange(ServerHttpRequest request, ServerHttpResponse response) {
  public static Exchange of(ServerWebExchange exchange) {
    return new Exchange(exchange.getRequest(), exchange.getResponse());
  }

  EventLoop eventLoop() {
    Connection connection = ServerHttpResponseDecorator.getNativeResponse(response);
    return connection.channel().eventLoop();
  }
}
