package io.marquee.forecast;

import io.marquee.estimate.CapturedDemand;
import io.marquee.estimate.DaemonThreads;
import io.marquee.estimate.Demand;
import io.marquee.input.UnavailableException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the steps that a period's opening and closing call for: learning, and scoring.
 *
 * <p>A step makes a new immutable state from the last one and the demand as it was when the step
 * fell due. A simulation runs it there and then. A service captures the demand and runs it on
 * another thread, with the same result. Learning has threads of its own, since forecasts need it
 * within a period, and must not queue behind scoring, which takes several times as long.
 */
final class PeriodWork {
  private static final System.Logger LOG = System.getLogger(PeriodWork.class.getName());

  static final Executor LEARNING = newThreads("marquee-learning");
  static final Executor SCORING = newThreads("marquee-scoring");

  /** Four periods' worth. A backfill that gets further ahead than this waits. */
  private static final int MOST_PENDING = 16;

  private final Demand demand;
  private final Semaphore places = new Semaphore(MOST_PENDING);
  private final LongAdder busyNanos = new LongAdder();
  private @Nullable Consumer<Error> whenBroken;

  PeriodWork(Demand demand) {
    this.demand = demand;
  }

  /** {@code listener} is told of an error in a step, after which no later one runs. */
  void moveToBackground(Consumer<Error> listener) {
    whenBroken = listener;
  }

  long backgroundNanos() {
    return busyNanos.sum();
  }

  /** The state once a step has followed those before it. */
  <S> CompletableFuture<S> then(
      CompletableFuture<S> state, Executor threads, BiFunction<S, Demand, S> step) {
    Consumer<Error> listener = whenBroken;
    if (listener == null) {
      return now(state, step);
    }
    places.acquireUninterruptibly();
    CapturedDemand captured = demand.capture(true);
    return state
        .thenApplyAsync(before -> run(step, before, captured.demand()), threads)
        .whenComplete(
            (after, fault) -> {
              captured.close();
              places.release();
              if (fault != null && fault.getCause() instanceof Error error) {
                listener.accept(error);
              }
            });
  }

  /** The same on this thread, for a step that reads something which cannot be captured. */
  <S> CompletableFuture<S> now(CompletableFuture<S> state, BiFunction<S, Demand, S> step) {
    return CompletableFuture.completedFuture(step.apply(await(state), demand));
  }

  static <S> S await(CompletableFuture<S> state) {
    try {
      return state.join();
    } catch (CompletionException e) {
      throw new UnavailableException("the service has failed, and must be started again");
    }
  }

  private <S> S run(BiFunction<S, Demand, S> step, S before, Demand captured) {
    long start = System.nanoTime();
    try {
      return step.apply(before, captured);
    } catch (RuntimeException e) {
      // Stopping would not help, as a replay of the journal would meet the same fault.
      LOG.log(System.Logger.Level.ERROR, "A period is left out of learning or scoring", e);
      return before;
    } finally {
      busyNanos.add(System.nanoTime() - start);
    }
  }

  private static Executor newThreads(String name) {
    return DaemonThreads.pool(name, Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
  }
}
