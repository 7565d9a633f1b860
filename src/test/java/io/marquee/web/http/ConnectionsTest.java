package io.marquee.web.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.config.LimitSettings;
import io.marquee.input.Durations;
import io.marquee.testing.Eventually;
import io.marquee.testing.Slow;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.server.WebServer;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Mono;

/** A server with room for one connection, which shows when it has let go of that one. */
class ConnectionsTest {
  private static final int MORE_THAN_SOCKETS_BUFFER = 32 << 20;

  private final CountDownLatch asked = new CountDownLatch(1);
  private WebServer server;

  @AfterEach
  void stop() {
    server.stop();
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void aConnectionPastTheLimitIsClosedUntilAnotherEnds(CapturedOutput log) throws Exception {
    start("2m");
    try (Socket first = get("/small")) {
      assertThat(first.getInputStream().read()).isEqualTo('H');
      assertThat(isServed()).isFalse();
    }
    Eventually.until(this::isServed);
    assertThat(log.getAll()).contains("max-connections").doesNotContain("Exception");
  }

  @Test
  void aClientThatNeverReadsItsAnswerLosesItsConnection() throws Exception {
    start("1s");
    try (Socket stalled = get("/large")) {
      asked.await();
      Eventually.until(this::isServed);
      assertThat(stalled.getInputStream().readAllBytes().length)
          .isLessThan(MORE_THAN_SOCKETS_BUFFER);
    }
  }

  @Test
  @Slow
  void aClientThatReadsItsAnswersKeepsItsConnectionPastTheLimit() throws Exception {
    start("1s");
    try (Socket kept = get("/small")) {
      Thread.sleep(2500);
      kept.getOutputStream()
          .write("GET /small HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n".getBytes(US_ASCII));
      assertThat(new String(kept.getInputStream().readAllBytes(), US_ASCII).split("HTTP/1.1 200"))
          .hasSize(3);
    }
  }

  @Test
  void anAnswerThatIsNotReadyInTimeIsOverload() throws Exception {
    start("300ms");
    try (Socket waiting = get("/never")) {
      assertThat(new String(waiting.getInputStream().readNBytes(12), US_ASCII))
          .isEqualTo("HTTP/1.1 503");
    }
  }

  private void start(String answerTime) {
    LimitSettings limits =
        new LimitSettings(1, 1, null, null, 1, Durations.parse("time", answerTime));
    NettyReactiveWebServerFactory factory = new NettyReactiveWebServerFactory(0);
    factory.setAddress(InetAddress.getLoopbackAddress());
    factory.addServerCustomizers(new Connections().connectionLimit(limits));
    server =
        factory.getWebServer(
            WebHttpHandlerBuilder.webHandler(this::answer)
                .filter(new Connections().answerTimeLimit(limits))
                .build());
    server.start();
  }

  private Mono<Void> answer(ServerWebExchange exchange) {
    asked.countDown();
    String path = exchange.getRequest().getPath().value();
    byte[] body = new byte[path.equals("/large") ? MORE_THAN_SOCKETS_BUFFER : 1];
    ServerHttpResponse response = exchange.getResponse();
    return path.equals("/never")
        ? Mono.never()
        : response.writeWith(Mono.just(response.bufferFactory().wrap(body)));
  }

  private boolean isServed() throws IOException {
    try (Socket socket = get("/small")) {
      return socket.getInputStream().read() == 'H';
    } catch (SocketException reset) {
      return false;
    }
  }

  private Socket get(String path) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout(60_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.getPort()));
    socket
        .getOutputStream()
        .write(("GET " + path + " HTTP/1.1\r\nHost: a\r\n\r\n").getBytes(US_ASCII));
    return socket;
  }
}
