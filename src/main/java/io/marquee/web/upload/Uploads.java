package io.marquee.web.upload;

import io.marquee.config.IngestSettings;
import io.marquee.metrics.IngestMetrics;
import io.marquee.web.http.Refusal;
import io.marquee.web.sender.Reply;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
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
 * time. A small batch is read on its event loop instead, as handing it to a thread would cost more
 * than reading it. It writes the answers itself: shippers' Accept and Content-Type headers cannot
 * be trusted.
 */
@Component
public final class Uploads implements AutoCloseable {
  /** Reads a batch, and returns what to answer: a {@link Reply}, or what to write as JSON. */
  public interface BatchWork {
    Object run(Upload upload) throws IOException;
  }

  /** Reads a small batch that has all arrived, and never waits. It goes on on {@code eventLoop}. */
  public interface QuickWork {
    CompletableFuture<?> start(Upload upload, Executor eventLoop);
  }

  /** Reads a stream, and answers as often as it likes. */
  public interface StreamWork {
    void run(Upload upload, Consumer<Object> answer) throws IOException;
  }

  /** The chunks read ahead, and a reader's buffers before they grow. */
  private static final long BASE_BYTES = 192 * 1024;

  /** Some dozens of events, which take less time to read than the request's headers. */
  private static final long MOST_QUICK_BYTES = 4096;

  /** What such a batch holds while it waits for the journal. */
  private static final long QUICK_BYTES = 4 * MOST_QUICK_BYTES;

  /** A small body that takes longer to arrive gets a thread, which also times it. */
  private static final long QUICK_ARRIVAL_MILLIS = 100;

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
    return batch(Exchange.of(exchange), work);
  }

  public Mono<Void> batch(Exchange exchange, BatchWork work) {
    BodyInput body = new BodyInput(exchange.request(), batchPatience);
    return answer(exchange, body, onThread(exchange, body, work));
  }

  /** {@code quick} does what {@code work} does, for a body that is small and not compressed. */
  public Mono<Void> batch(Exchange exchange, BatchWork work, QuickWork quick) {
    long length = exchange.request().getHeaders().getContentLength();
    if (length < 0 || length > MOST_QUICK_BYTES) {
      return batch(exchange, work);
    }
    BodyInput body = new BodyInput(exchange.request(), batchPatience);
    Upload upload = new Upload(exchange.request(), body, budget.new Lease());
    EventLoop eventLoop = exchange.eventLoop();
    return answer(
        exchange,
        body,
        arrival(body, eventLoop)
            .flatMap(
                whole ->
                    whole && !upload.mayBeCompressed()
                        ? onEventLoop(upload, quick, eventLoop)
                        : onThread(exchange, body, work)));
  }

  /** A sender that does not read its answers misses all but the latest, and is never held up. */
  public Mono<Void> stream(Exchange exchange, StreamWork work) {
    BodyInput body = new BodyInput(exchange.request(), streamPatience);
    ServerHttpResponse response = exchange.response();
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

  private Mono<Void> answer(Exchange exchange, BodyInput body, Mono<Object> result) {
    ServerHttpResponse response = exchange.response();
    return result
        .flatMap(answer -> response.writeWith(Mono.just(reply(answer).begin(response))))
        .onErrorResume(Refusal.class, refusal -> refuse(exchange, body, refusal));
  }

  private Mono<Object> onThread(Exchange exchange, BodyInput body, BatchWork work) {
    return run(exchange, body, batches, (upload, answer) -> answer.accept(work.run(upload))).last();
  }

  /** Whether the body has come whole and soon. It is told on the event loop. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing in it can fail.
  private static Mono<Boolean> arrival(BodyInput body, EventLoop eventLoop) {
    return Mono.create(
        sink -> {
          Future<?> late =
              eventLoop.schedule(
                  () -> sink.success(false), QUICK_ARRIVAL_MILLIS, TimeUnit.MILLISECONDS);
          body.finished()
              .thenRun(
                  () -> {
                    if (late.cancel(false)) {
                      sink.success(body.isWhole());
                    }
                  });
        });
  }

  private Mono<Object> onEventLoop(Upload upload, QuickWork work, EventLoop eventLoop) {
    if (!batches.tryAcquire()) {
      return Mono.error(counted(tooManySenders()));
    }
    CompletableFuture<?> result;
    try {
      upload.lease().reserve(QUICK_BYTES);
      result = work.start(upload, eventLoop);
    } catch (RuntimeException | Error fault) {
      result = CompletableFuture.failedFuture(fault);
    }
    // A sender that hangs up must not cancel this: its place is held until the batch is applied.
    return Mono.<Object>fromFuture(
            result.whenComplete(
                (answer, fault) -> {
                  upload.lease().close();
                  batches.release();
                }),
            true)
        .onErrorMap(fault -> counted(Refusal.of(fault)));
  }

  private Throwable counted(Throwable fault) {
    if (fault instanceof Refusal refusal) {
      metrics.refused(refusal.status().value());
    }
    return fault;
  }

  private static Refusal tooManySenders() {
    return Refusal.busy("too many senders are posting at once");
  }

  private Flux<Object> run(Exchange exchange, BodyInput body, Semaphore places, StreamWork work) {
    return Flux.create(
            sink -> {
              sink.onCancel(body::abort);
              if (places.tryAcquire()) {
                Upload upload = new Upload(exchange.request(), body, budget.new Lease());
                threads.execute(() -> read(upload, places, work, sink));
              } else {
                sink.error(tooManySenders());
              }
            },
            FluxSink.OverflowStrategy.LATEST)
        .onErrorMap(this::counted);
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

  private Mono<Void> refuse(Exchange exchange, BodyInput body, Refusal refusal) {
    ServerHttpResponse response = exchange.response();
    refusal.addHeaders(response.getHeaders());
    if (!body.isWhole()) {
      response.getHeaders().setConnection("close");
    }
    DataBuffer answer = reply(exchange, refusal).begin(response);
    // The answer goes out at once, but the exchange stays open until the sender stops writing.
    return response.writeAndFlushWith(
        Flux.just(Mono.just(answer)).concatWith(body.drain().then(Mono.empty())));
  }

  private Reply reply(Exchange exchange, Refusal refusal) {
    String message = String.valueOf(refusal.getMessage());
    return Reply.refusal(
        exchange.request(), refusal.status(), message, refusal.details(), clock.millis());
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
