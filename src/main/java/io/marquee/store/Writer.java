package io.marquee.store;

import io.marquee.estimate.DaemonThreads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Serves many callers on one thread. A lock would lie idle at each handover, until the next caller
 * woke; this goes straight on, and can take together all who have waited. The queue is as long as
 * there are callers.
 *
 * @param <T> what a caller brings
 * @param <R> what it is told
 */
public final class Writer<T, R> {
  /** One caller's work, and where its result or fault goes. */
  public record Request<T, R>(T work, CompletableFuture<R> result) {}

  private final Consumer<List<Request<T, R>>> turn;
  private final Executor thread;
  private List<Request<T, R>> waiting = new ArrayList<>();
  private boolean running;

  /** {@code turn} completes each request, in order of arrival. If it throws, the rest fail. */
  public Writer(String name, Consumer<List<Request<T, R>>> turn) {
    this.turn = turn;
    this.thread = DaemonThreads.pool(name, 1);
  }

  /** Waits even if interrupted, so that a caller always knows what was done. */
  public R write(T work) {
    return await(submit(work));
  }

  synchronized CompletableFuture<R> submit(T work) {
    if (!running) {
      thread.execute(this::takeTurns);
      running = true;
    }
    Request<T, R> request = new Request<>(work, new CompletableFuture<>());
    waiting.add(request);
    return request.result();
  }

  static <R> R await(CompletableFuture<R> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void takeTurns() {
    for (var requests = takeWaiting(); !requests.isEmpty(); requests = takeWaiting()) {
      try {
        turn.accept(requests);
      } catch (RuntimeException | Error fault) {
        requests.forEach(request -> request.result().completeExceptionally(fault));
      }
    }
  }

  /** Stands down first, so that if anything here fails, the next caller starts the thread again. */
  private synchronized List<Request<T, R>> takeWaiting() {
    running = false;
    List<Request<T, R>> requests = waiting;
    waiting = new ArrayList<>();
    running = !requests.isEmpty();
    return requests;
  }
}
