package io.marquee.web.upload;

import io.marquee.ingest.text.BulkInput;
import io.marquee.input.Durations;
import io.marquee.web.http.BodyBytes;
import io.marquee.web.http.Refusal;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;

/**
 * A request's body as a blocking stream, for a thread that is not an event loop. Only a few chunks
 * are asked for ahead of the reader, so a slow reader slows the sender. A body that does not end
 * well never reads as ended: it throws a {@link Refusal}.
 */
public final class BodyInput extends BulkInput {
  /** How long a sender may be silent, and how long it may take in all, if that is bounded. */
  record Patience(Duration silence, @Nullable Duration total) {}

  private static final int CHUNKS_AHEAD = 16;
  private static final byte[] ENDED = new byte[0];
  private static final byte[] BROKEN = new byte[0];

  private final BlockingQueue<byte[]> chunks = new LinkedBlockingQueue<>();
  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private final Receiver receiver = new Receiver();
  private final long startNanos = System.nanoTime();
  private final Patience patience;
  private volatile boolean discarding;
  private volatile boolean whole;
  private Runnable beforeWaiting = () -> {};
  private byte[] chunk = new byte[0];
  private int position;
  private int taken;
  private boolean ended;

  BodyInput(ServerHttpRequest request, Patience patience) {
    this.patience = patience;
    request.getBody().subscribe(receiver);
  }

  /** Runs {@code action} on the reader's thread whenever it has used up all that has arrived. */
  public void beforeWaiting(Runnable action) {
    beforeWaiting = action;
  }

  /** Whether the last byte has arrived. */
  boolean isWhole() {
    return whole;
  }

  /** Completes when the last byte has arrived, or none will. */
  CompletableFuture<Void> finished() {
    return finished;
  }

  /** What has arrived first, or nothing. For before any is read. */
  byte[] firstChunk() {
    return Objects.requireNonNullElse(chunks.peek(), ENDED);
  }

  /** Makes the reader fail, since nobody waits for its answer any more. */
  void abort() {
    chunks.add(BROKEN);
  }

  /**
   * Throws the rest of the body away, for a while. Closing on a sender that is still writing resets
   * the connection, and it would never see why it was refused.
   */
  Mono<Void> drain() {
    discarding = true;
    chunks.clear();
    receiver.requestUnbounded();
    return Mono.fromFuture(finished, true).timeout(patience.silence(), Mono.empty());
  }

  @Override
  public int read(byte[] into, int offset, int length) throws InterruptedIOException {
    while (position == chunk.length) {
      if (ended) {
        return -1;
      }
      takeChunk();
    }
    int count = Math.min(length, chunk.length - position);
    System.arraycopy(chunk, position, into, offset, count);
    position += count;
    return count;
  }

  @SuppressWarnings("ReferenceEquality") // The two marks differ from data only by identity.
  private void takeChunk() throws InterruptedIOException {
    byte[] next = chunks.poll();
    if (next == null) {
      beforeWaiting.run();
      next = awaitChunk();
    }
    if (next == BROKEN) {
      throw new Refusal(HttpStatus.BAD_REQUEST, "the connection broke before the body ended");
    }
    ended = next == ENDED;
    chunk = next;
    position = 0;
    if (++taken == CHUNKS_AHEAD / 2) {
      receiver.request(taken);
      taken = 0;
    }
  }

  private byte[] awaitChunk() throws InterruptedIOException {
    Duration total = patience.total();
    if (total != null && System.nanoTime() - startNanos > total.toNanos()) {
      throw timeout("the body took more than %s to arrive", total);
    }
    try {
      byte[] next = chunks.poll(patience.silence().toNanos(), TimeUnit.NANOSECONDS);
      if (next == null) {
        throw timeout("nothing arrived for %s", patience.silence());
      }
      return next;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the service is stopping");
    }
  }

  private Refusal timeout(String message, Duration limit) {
    finished.complete(null);
    return new Refusal(HttpStatus.REQUEST_TIMEOUT, message.replace("%s", Durations.format(limit)));
  }

  private final class Receiver extends BaseSubscriber<DataBuffer> {
    @Override
    protected void hookOnSubscribe(Subscription subscription) {
      request(CHUNKS_AHEAD);
    }

    @Override
    protected void hookOnNext(DataBuffer buffer) {
      byte[] bytes = BodyBytes.take(buffer);
      if (!discarding) {
        chunks.add(bytes);
      }
    }

    @Override
    protected void hookOnComplete() {
      whole = true;
      chunks.add(ENDED);
      finished.complete(null);
    }

    @Override
    protected void hookOnError(Throwable fault) {
      abort();
      finished.complete(null);
    }
  }
}
