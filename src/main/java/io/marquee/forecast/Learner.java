package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.estimate.Demand;
import io.marquee.forecast.auto.AutoModel;
import io.marquee.forecast.auto.Training;
import io.marquee.forecast.auto.Weights;
import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/**
 * Trains {@code auto} as periods pass.
 *
 * <p>What is learnt when a period closes applies to forecasts from the start of the next. So a
 * service has the rest of the current period to do the learning, no query waits for it, and no
 * answer depends on when it finishes.
 */
final class Learner implements PeriodListener, RankerSource {

  /** The weights for times before {@code fromMicros}, and those for later ones. */
  private record Schedule(
      CompletableFuture<Weights> before, CompletableFuture<Weights> after, long fromMicros) {

    Weights weightsAt(long micros) {
      return PeriodWork.await(micros < fromMicros ? before : after);
    }
  }

  private final AutoModel model;
  private final PeriodWork work;
  private final AutoRanker live;
  private CompletableFuture<Training> training = CompletableFuture.completedFuture(new Training());
  private Schedule schedule = new Schedule(newestWeights(), newestWeights(), 0);

  Learner(AutoModel model, Demand demand, PeriodWork work) {
    this.model = model;
    this.work = work;
    this.live = new AutoRanker(model, demand, micros -> schedule.weightsAt(micros));
  }

  @Override
  public AutoRanker live() {
    return live;
  }

  @Override
  public Function<Demand, Ranker> asOfNow() {
    Schedule now = schedule;
    return captured -> new AutoRanker(model, captured, now::weightsAt);
  }

  @Override
  public void open(long period, long events) {
    step((state, demand) -> state.opened(model, demand, period, events));
  }

  @Override
  public void close(long period, long current) {
    step((state, demand) -> state.closed(model, demand, period));
    long fromMicros = (current + 1) * model.periodMicros();
    schedule =
        new Schedule(
            schedule.fromMicros() < fromMicros ? schedule.after() : schedule.before(),
            newestWeights(),
            fromMicros);
  }

  @Override
  public void forget(BitSet videos) {
    step((state, demand) -> state.without(videos));
  }

  @Override
  public Saved save() {
    CompletableFuture<Training> savedTraining = training;
    Schedule savedSchedule = schedule;
    return new Saved(
        out -> PeriodWork.await(savedTraining).write(out),
        out -> {
          out.putCount(savedSchedule.fromMicros());
          PeriodWork.await(savedSchedule.before()).write(out);
        });
  }

  @Override
  public void read(Input in, IntUnaryOperator renumbered) {
    training = CompletableFuture.completedFuture(Training.read(in, renumbered));
    schedule = new Schedule(newestWeights(), newestWeights(), 0);
  }

  @Override
  public void readAdditions(Input in, IntUnaryOperator renumbered) {
    if (in.hasMore()) {
      long fromMicros = in.getCount();
      schedule =
          new Schedule(
              CompletableFuture.completedFuture(Weights.read(in)), newestWeights(), fromMicros);
    }
  }

  private void step(BiFunction<Training, Demand, Training> step) {
    training = work.then(training, PeriodWork.LEARNING, step);
    live.forgetForecast();
  }

  private CompletableFuture<Weights> newestWeights() {
    return training.thenApply(Training::weights);
  }
}
