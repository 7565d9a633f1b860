package io.marquee.web.http;

import java.util.concurrent.Callable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Keeps calls that may wait for a lock or a disk off the event loops. */
public final class Blocking {
  private Blocking() {}

  public static <T> Mono<T> call(Callable<T> work) {
    return call(work, Schedulers.boundedElastic());
  }

  public static <T> Mono<T> call(Callable<T> work, Scheduler threads) {
    return Mono.fromCallable(() -> failingAloud(work)).subscribeOn(threads);
  }

  /** Reactor takes most errors for fatal, and would leave the request unanswered. */
  private static <T> T failingAloud(Callable<T> work) throws Exception {
    try {
      return work.call();
    } catch (OutOfMemoryError e) {
      throw Refusal.outOfHeap(e);
    } catch (Error e) {
      throw new IllegalStateException(e);
    }
  }
}
