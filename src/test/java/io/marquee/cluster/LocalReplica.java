package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Limits;
import io.marquee.ingest.Mapping;
import io.marquee.input.UnavailableException;
import io.marquee.job.Jobs;
import io.marquee.store.Blueprint;
import io.marquee.store.NodeSummary;
import io.marquee.store.Rankings;
import io.marquee.testing.Eventually;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** A replica in the test's own process, without Spring. It starts in a second or two. */
public final class LocalReplica implements AutoCloseable, Cluster.Feed {
  final Cluster cluster;
  final AtomicBoolean gaveUp = new AtomicBoolean();
  private final Ingest ingest = new Ingest(Mapping.DEFAULT, Limits.DEFAULT);
  private final HttpServer server;

  /** Runs as each record of the events topic is opened. */
  volatile Runnable onRecord = () -> {};

  LocalReplica(ClusterSettings settings, Blueprint blueprint, long heapBytes) throws Exception {
    Jobs.Limits jobs = new Jobs.Limits(1, 1, 5, Duration.ofHours(1));
    cluster = new Cluster(settings, blueprint, jobs, false, InstantSource.system(), heapBytes);
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(Cluster.CALL_PATH, this::answer);
    server.start();
  }

  LocalReplica join() throws InterruptedException {
    cluster.join("127.0.0.1:" + server.getAddress().getPort(), this, () -> gaveUp.set(true));
    return this;
  }

  /** One request for each of some videos. */
  public static EventBatch batch(String prefix, int videos) {
    return EventBatch.of(
        IntStream.range(0, videos)
            .mapToObj(i -> new Event(1_000_000, prefix + i, "edge", 1))
            .toList());
  }

  void post(String prefix, int videos) {
    cluster.changes().accept(batch(prefix, videos), null);
  }

  /** Waits for a full answer, and gives the cluster's videos. */
  long videos() {
    AtomicLong videos = new AtomicLong();
    Eventually.until(
        () -> {
          try {
            videos.set(
                cluster.ask(Rankings::nodes).inFull().stream()
                    .mapToLong(NodeSummary::videos)
                    .sum());
            return true;
          } catch (UnavailableException notYet) {
            assertThat(gaveUp).as("the replica has given up").isFalse();
            return false;
          }
        });
    return videos.get();
  }

  @Override
  public Ingest ingest() {
    onRecord.run();
    return ingest;
  }

  @Override
  public void taken(EventBatch batch, long ignoredRows, long rejectedRows) {}

  @Override
  public void close() {
    cluster.close();
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] answer = cluster.answer(exchange.getRequestBody().readAllBytes());
      exchange.sendResponseHeaders(200, answer.length);
      exchange.getResponseBody().write(answer);
    }
  }
}
