package io.marquee.store;

import io.marquee.forecast.CapturedEngine;
import io.marquee.forecast.Popularity;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives readers a capture of an engine that one writer is changing. Thread-safe.
 *
 * <p>Readers share a capture until the next change. One that comes during a change is handed a new
 * capture by the writer, which so never waits for a reader. Before a long change the writer leaves
 * a capture out instead, and nobody waits: that capture lacks only what is not yet acknowledged.
 */
final class SharedCapture {
  /** A capture, and how many hold it. */
  private static final class Held {
    final CapturedEngine engine;
    final AtomicInteger holders = new AtomicInteger(1);

    Held(CapturedEngine engine) {
      this.engine = engine;
    }

    void release() {
      if (holders.decrementAndGet() == 0) {
        engine.close();
      }
    }
  }

  private final Popularity engine;
  private final List<CompletableFuture<Held>> waiting = new ArrayList<>();
  private @Nullable Held current;
  private boolean changing;

  SharedCapture(Popularity engine) {
    this.engine = engine;
  }

  <T> T read(Function<CapturedEngine, T> reading) {
    Held held = acquire().join();
    try {
      return reading.apply(held.engine);
    } finally {
      held.release();
    }
  }

  /** Whether anyone has read since the last change. */
  synchronized boolean hasReaders() {
    return current != null;
  }

  /**
   * Rows that an open capture sees must be copied, so one is left out only if it {@code isLong}.
   */
  synchronized void beginChange(boolean isLong) {
    if (isLong) {
      capture();
    } else {
      withdraw();
    }
    changing = true;
  }

  /** For the writer, when the engine is in order, and the rest of the change will take long. */
  synchronized void captureMidway() {
    withdraw();
    capture();
    serveWaiting();
  }

  synchronized void endChange() {
    withdraw();
    changing = false;
    serveWaiting();
  }

  private synchronized CompletableFuture<Held> acquire() {
    if (changing && current == null) {
      CompletableFuture<Held> next = new CompletableFuture<>();
      waiting.add(next);
      return next;
    }
    return CompletableFuture.completedFuture(hold());
  }

  private void serveWaiting() {
    waiting.forEach(reader -> reader.completeAsync(this::hold, Runnable::run));
    waiting.clear();
  }

  private Held hold() {
    Held held = capture();
    held.holders.incrementAndGet();
    return held;
  }

  private Held capture() {
    if (current == null) {
      current = new Held(engine.capture());
    }
    return current;
  }

  private void withdraw() {
    if (current != null) {
      current.release();
      current = null;
    }
  }
}
