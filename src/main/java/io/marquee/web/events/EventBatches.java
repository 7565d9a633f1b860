package io.marquee.web.events;

import io.marquee.web.http.Refusal;
import io.marquee.web.upload.Exchange;
import io.marquee.web.upload.Receipt;
import io.marquee.web.upload.Upload;
import io.marquee.web.upload.Uploads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** Takes a posted batch of events, and answers it, whatever goes wrong. */
@Component
final class EventBatches {
  private static final Logger LOG = LoggerFactory.getLogger(EventBatches.class);

  private final Uploads uploads;
  private final EventUploads events;

  EventBatches(Uploads uploads, EventUploads events) {
    this.uploads = uploads;
    this.events = events;
  }

  Mono<Void> take(Exchange exchange) {
    return events.canStartWithoutWaiting()
        ? uploads.batch(exchange, refusingAnyFault(events::takeBatch), this::startBatch)
        : uploads.batch(exchange, refusingAnyFault(events::takeBatch));
  }

  Mono<Void> takeOtlp(Exchange exchange) {
    return uploads.batch(exchange, refusingAnyFault(events::takeOtlp));
  }

  private CompletableFuture<Receipt> startBatch(Upload upload, Executor eventLoop) {
    try {
      return events
          .startBatch(upload, eventLoop)
          .exceptionallyComposeAsync(
              fault -> CompletableFuture.failedFuture(refusalFor(fault)), eventLoop);
    } catch (IOException | RuntimeException | Error fault) {
      throw refusalFor(fault);
    }
  }

  private static Uploads.BatchWork refusingAnyFault(Uploads.BatchWork work) {
    return upload -> {
      try {
        return work.run(upload);
      } catch (IOException | RuntimeException | Error fault) {
        throw refusalFor(fault);
      }
    };
  }

  /**
   * The framework's own answer to a fault is not in a form that Firehose or OTLP reads, and its log
   * line has the query, which may hold a token.
   */
  private static Refusal refusalFor(Throwable thrown) {
    Throwable fault = Refusal.of(thrown);
    if (fault instanceof Refusal refusal) {
      return refusal;
    }
    if (fault instanceof InterruptedIOException || fault instanceof RejectedExecutionException) {
      return Refusal.busy("the service cannot take the batch just now");
    }
    LOG.error("A batch could not be taken", fault);
    return new Refusal(HttpStatus.INTERNAL_SERVER_ERROR, "the service failed; see its log");
  }
}
