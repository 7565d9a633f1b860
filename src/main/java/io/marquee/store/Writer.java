package io.marquee.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;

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

  private final BlockingQueue<Request<T, R>> waiting = new LinkedBlockingQueue<>();
  private final Consumer<List<Request<T, R>>> turn;
  private final Executor thread;

  /** {@code turn} completes each request, in order of arrival. If it throws, the rest fail. */
  public Writer(String name, Consumer<List<Request<T, R>>> turn) {
    this.turn = turn;
    this.thread =
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread daemon = new Thread(task, name);
              daemon.setDaemon(true);
              return daemon;
            });
  }

  static <T, R> Writer<T, R> oneByOne(String name, Function<T, R> each) {
    return new Writer<>(
        name,
        requests -> {
          for (Request<T, R> request : requests) {
            try {
              request.result().complete(each.apply(request.work()));
            } catch (RuntimeException fault) {
              request.result().completeExceptionally(fault);
            }
          }
        });
  }

  /** Waits even if interrupted, so that a caller always knows what was done. */
  public R write(T work) {
    Request<T, R> request = new Request<>(work, new CompletableFuture<>());
    waiting.add(request);
    thread.execute(this::takeTurn);
    try {
      return request.result().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void takeTurn() {
    List<Request<T, R>> requests = new ArrayList<>();
    try {
      if (waiting.drainTo(requests) > 0) {
        turn.accept(requests);
      }
    } catch (RuntimeException | Error fault) {
      requests.forEach(request -> request.result().completeExceptionally(fault));
    }
  }
}
