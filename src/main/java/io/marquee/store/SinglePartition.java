package io.marquee.store;

import io.marquee.forecast.CapturedEngine;
import io.marquee.forecast.Tuning;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The state of a service that runs alone, as one capture that answers all of a request. */
record SinglePartition(CapturedEngine engine, Tuning tuning) implements Fanout, DemandSource {
  @Override
  public int partitions() {
    return 1;
  }

  @Override
  public int homeOf(String video) {
    return 0;
  }

  @Override
  public <A> List<A> ask(Map<Integer, Question<A>> questions) {
    return questions.isEmpty() ? List.of() : askAll(Objects.requireNonNull(questions.get(0)));
  }

  @Override
  public <A> List<A> askAll(Question<A> question) {
    return List.of(question.answer(this));
  }

  @Override
  public void fallShort(String why) {
    throw new IllegalStateException("one capture cannot disagree with itself: " + why);
  }

  @Override
  public <T> T read(Function<CapturedEngine, T> reading) {
    return reading.apply(engine);
  }
}
