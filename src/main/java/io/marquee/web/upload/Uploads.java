package io.marquee.web.upload;

import io.marquee.config.IngestSettings;
import io.marquee.metrics.IngestMetrics;
import io.marquee.web.http.Refusal;
import io.marquee.web.sender.Reply;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;

/**
 * Reads posted bodies, each on a thread of its own, within the bounds on their number, memory and
 * time. It writes the answers itself: shippers' Accept and Content-Type headers cannot be trusted.
 */
@Component
public final class Uploads implements AutoCloseable {
  /** Reads a batch, and returns what to answer: a {@link Reply}, or what to write as JSON. */
  public interface BatchWork {
    Object run(Upload upload) throws IOException;
  }

  /** Reads a stream, and answers as often as it likes. */
  public interface StreamWork {
    void run(Upload upload, Consumer<Object> answer) throws IOException;
  }

  /** The chunks read ahead, and a reader's buffers before they grow. */
  private static final long BASE_BYTES = 192 * 1024;

  private final ExecutorService threads;
  private final BodyBudget budget;
  private final Semaphore batches;
  private final Semaphore streams;
  private final BodyInput.Patience batchPatience;
  private final BodyInput.Patience streamPatience;
  private final IngestMetrics metrics;
  private final Clock clock;

  Uploads(IngestSettings settings, IngestMetrics metrics, Clock clock) {
    CustomizableThreadFactory named = new CustomizableThreadFactory("ingest-");
    named.setDaemon(true);
    this.threads = Executors.newCachedThreadPool(named);
    this.budget = new BodyBudget(settings.maxBytesInFlight());
    this.batches = new Semaphore(settings.maxBodies());
    this.streams = new Semaphore(settings.maxStreams());
    this.batchPatience = new BodyInput.Patience(settings.idle(), settings.maxBodyTime());
    this.streamPatience = new BodyInput.Patience(settings.streamIdle(), null);
    this.metrics = metrics;
    this.clock = clock;
    metrics.watchInFlight(budget::usedBytes);
  }

  public Mono<Void> batch(ServerWebExchange exchange, BatchWork work) {
    BodyInput body = new BodyInput(exchange.getRequest(), batchPatience);
    ServerHttpResponse response = exchange.getResponse();
    return run(exchange, body, batches, (upload, answer) -> answer.accept(work.run(upload)))
        .last()
        .flatMap(answer -> response.writeWith(Mono.just(reply(answer).begin(response))))
        .onErrorResume(Refusal.class, refusal -> refuse(exchange, body, refusal));
  }

  /** A sender that does not read its answers misses all but the latest, and is never held up. */
  public Mono<Void> stream(ServerWebExchange exchange, StreamWork work) {
    BodyInput body = new BodyInput(exchange.getRequest(), streamPatience);
    ServerHttpResponse response = exchange.getResponse();
    response.getHeaders().setContentType(MediaType.APPLICATION_NDJSON);
    Flux<Object> answers =
        run(exchange, body, streams, work)
            .onErrorResume(
                Refusal.class,
                refusal ->
                    response.isCommitted()
                        ? Mono.just(reply(exchange, refusal))
                        : Mono.error(refusal));
    return response
        .writeAndFlushWith(answers.map(answer -> Mono.just(line(response, answer))))
        .onErrorResume(Refusal.class, refusal -> refuse(exchange, body, refusal));
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private Flux<Object> run(
      ServerWebExchange exchange, BodyInput body, Semaphore places, StreamWork work) {
    return Flux.create(
            sink -> {
              sink.onCancel(body::abort);
              if (places.tryAcquire()) {
                Upload upload = new Upload(exchange.getRequest(), body, budget.new Lease());
                threads.execute(() -> read(upload, places, work, sink));
              } else {
                sink.error(Refusal.busy("too many senders are posting at once"));
              }
            },
            FluxSink.OverflowStrategy.LATEST)
        .doOnError(Refusal.class, refusal -> metrics.refused(refusal.status().value()));
  }

  private static void read(
      Upload upload, Semaphore places, StreamWork work, FluxSink<Object> sink) {
    try {
      try (BodyBudget.Lease lease = upload.lease()) {
        lease.reserve(BASE_BYTES);
        work.run(upload, sink::next);
      } finally {
        places.release();
      }
      sink.complete();
    } catch (Throwable fault) {
      if (!sink.isCancelled()) {
        sink.error(Refusal.of(fault));
      }
    }
  }

  private Mono<Void> refuse(ServerWebExchange exchange, BodyInput body, Refusal refusal) {
    ServerHttpResponse response = exchange.getResponse();
    refusal.addHeaders(response.getHeaders());
    if (!body.isWhole()) {
      response.getHeaders().setConnection("close");
    }
    DataBuffer answer = reply(exchange, refusal).begin(response);
    // The answer goes out at once, but the exchange stays open until the sender stops writing.
    return response.writeAndFlushWith(
        Flux.just(Mono.just(answer)).concatWith(body.drain().then(Mono.empty())));
  }

  private Reply reply(ServerWebExchange exchange, Refusal refusal) {
    String message = String.valueOf(refusal.getMessage());
    return Reply.refusal(
        exchange.getRequest(), refusal.status(), message, refusal.details(), clock.millis());
  }

  private static Reply reply(Object answer) {
    return answer instanceof Reply reply
        ? reply
        : Reply.json(HttpStatus.OK, MediaType.APPLICATION_JSON, answer);
  }

  private static DataBuffer line(ServerHttpResponse response, Object answer) {
    return response.bufferFactory().wrap(reply(answer).body());
  }
}
