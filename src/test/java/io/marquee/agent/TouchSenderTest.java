package io.marquee.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.agent.edge.EdgeClient;
import io.marquee.agent.edge.EdgeKind;
import io.marquee.agent.edge.KeyFile;
import io.marquee.guide.EdgeControl.Touch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** Touches at a made-up edge that holds every key. */
class TouchSenderTest {
  @TempDir private Path folder;
  private final List<String> touched = new CopyOnWriteArrayList<>();
  private final ActiveWarnings warnings = new ActiveWarnings(note -> {});
  private volatile boolean setUp = true;
  private final DisposableServer edge =
      HttpServer.create()
          .host("127.0.0.1")
          .handle(
              (request, response) -> {
                Optional.ofNullable(request.requestHeaders().get("Marquee-Key"))
                    .ifPresent(touched::add);
                return response
                    .header(setUp ? "Marquee-Edge" : "Server", "nginx")
                    .header("Marquee-Cache", "HIT")
                    .header("Content-Length", "0")
                    .send();
              })
          .bindNow();

  @AfterEach
  void stop() {
    edge.disposeNow();
  }

  @Test
  void theRateIsKeptTo() throws IOException {
    long start = System.nanoTime();
    try (TouchSender toucher = toucher(5)) {
      toucher.remember(0, 1, "/a");
      IntStream.range(0, 500).forEach(i -> toucher.touch(0, 1));
      double seconds = (System.nanoTime() - start) / 1e9;

      assertThat(toucher.touches())
          .isEqualTo(touched.size())
          .isBetween(1L, (long) (5 + 5 * seconds));
    }
  }

  @Test
  void keysWithTokensAreNeitherKeptNorSentAndManyOfThemAreAWarning() throws IOException {
    try (TouchSender toucher = toucher(1000)) {
      IntStream.range(0, 1000).forEach(i -> toucher.remember(i, i, "/a.ts?token=" + i));

      assertThat(toucher.touch(7, 7)).isEqualTo(Touch.NOT_SENT);
      assertThat(touched).isEmpty();
      assertThat(warnings.list()).singleElement().asString().contains("viewers' tokens");
    }
  }

  @Test
  void anEdgeThatHasLostItsSnippetGetsNoTouch() throws IOException {
    setUp = false;
    try (TouchSender toucher = toucher(1000)) {
      toucher.remember(0, 1, "/a");

      assertThat(toucher.touch(0, 1)).isEqualTo(Touch.NOT_SENT);
      assertThat(touched).isEmpty();
      assertThat(warnings.list()).singleElement().asString().contains("nginx-http.conf");
    }
  }

  private TouchSender toucher(int maxASecond) throws IOException {
    EdgeClient client = new EdgeClient(URI.create("http://127.0.0.1:" + edge.port()));
    return new TouchSender(client, EdgeKind.NGINX, new KeyFile(folder), maxASecond, warnings);
  }
}
