package io.marquee.edge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Sends a workload's requests one after another on a kept connection, no faster than a rate. */
final class Replayer {
  private static final int PATIENCE_MILLIS = 60_000;

  private final Edge edge;
  private final Workload workload;
  private final long gapNanos;

  Replayer(Edge edge, Workload workload, int requestsPerSecond) {
    this.edge = edge;
    this.workload = workload;
    this.gapNanos = TimeUnit.SECONDS.toNanos(1) / requestsPerSecond;
  }

  /** Every answer must be whole. */
  void play(List<LogLine> requests) throws IOException, InterruptedException {
    long dueNanos = System.nanoTime();
    for (LogLine request : requests) {
      fetch(edge, request, workload.sizeOf(request.path()));
      dueNanos += gapNanos;
      TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
    }
  }

  /** The header X-Trace-Time has the request's own time, for a log that is told to show that. */
  static void fetch(Edge edge, LogLine request, int size) throws IOException {
    HttpURLConnection get = open(edge.port(), "GET", request.path());
    get.setRequestProperty("User-Agent", request.agent());
    get.setRequestProperty("X-Trace-Time", request.stamp());
    try (InputStream body = get.getInputStream()) {
      assertThat(body.transferTo(OutputStream.nullOutputStream()))
          .as(request.path())
          .isEqualTo(size);
    }
  }

  /** Whether a HEAD gets 200, which no reader of the log takes for a viewer's request. */
  static boolean answers(int port, String path) {
    try {
      return open(port, "HEAD", path).getResponseCode() == 200;
    } catch (IOException refused) {
      return false;
    }
  }

  static HttpURLConnection open(int port, String method, String path) throws IOException {
    var connection =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(method);
    connection.setReadTimeout(PATIENCE_MILLIS);
    return connection;
  }
}
