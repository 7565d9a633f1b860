package io.marquee.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.estimate.Demand;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Tuning;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The engine alone, on one thread, with every estimator on. Arguments go to JMH. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(value = 1, jvmArgsAppend = "-Xmx2g")
public class InnerLoops {
  private static final int DIFFERENT_BATCHES = 2000;

  private final Load load = new Load(100_000);
  private final Popularity engine = new Popularity(Popularity.ESTIMATORS, Tuning.DEFAULT, 1);
  private final EventBatch batch = new EventBatch();
  private EventBatch[] samples;
  private long time = 20_000 * Micros.DAY;
  private int sent;

  public static void main(String[] args) throws Exception {
    org.openjdk.jmh.Main.main(args);
  }

  @Setup
  public void fill() {
    samples = Stream.generate(this::sample).limit(DIFFERENT_BATCHES).toArray(EventBatch[]::new);
    for (int i = 0; i < DIFFERENT_BATCHES; i++) {
      recordOneEvent();
    }
  }

  /** Includes copying each event, to give it a fresh time. */
  @Benchmark
  @OperationsPerInvocation(Load.BATCH_EVENTS)
  public void recordOneEvent() {
    EventBatch sample = samples[sent++ % samples.length];
    batch.clear();
    for (int row = 0; row < sample.size(); row++) {
      int start = sample.videoStart(row);
      batch.add(++time, sample.videoText(), start, sample.videoEnd(row) - start, sample.node(row));
    }
    engine.record(batch);
  }

  @Benchmark
  public Object top200ByLrfu() {
    return topAfterAnEvent("lrfu", Demand.FLEET);
  }

  @Benchmark
  public Object top200ByAutoAtANode() {
    return topAfterAnEvent("auto", 0);
  }

  private Object topAfterAnEvent(String estimator, int scope) {
    engine.record(0, sent++ % 1000, ++time, 1);
    return engine.ranker(estimator).top(scope, 200, time, 30 * Micros.MINUTE);
  }

  private EventBatch sample() {
    EventBatch sample = new EventBatch();
    for (int row = 0; row < Load.BATCH_EVENTS; row++) {
      byte[] id = Load.id(load.nextRank()).getBytes(UTF_8);
      sample.add(0, id, 0, id.length, load.nextNode());
    }
    return sample;
  }
}
