package io.marquee.simulate.measure;

import io.marquee.simulate.replay.Ledger;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Probes the upstream link at even intervals, as Avramova et al. do. Every miss and every separate
 * fill is a stream of one fixed length, so those under way are those begun within that length. That
 * is the difference of two running counts, so no stream is tracked. With 5,000 samples, five lie
 * above the 99.9th percentile.
 */
final class StreamSampler {
  private static final int SAMPLES = 5_000;

  /** Moments in rising order, each with the rows that have come by then. */
  private record Moments(long[] times, int[] rows) {}

  private final Stage stage;
  private final Moments starts;
  private final Moments ends;

  private StreamSampler(Stage stage, long first, long last, long length) {
    this.stage = stage;
    starts = moments(first - length, last - length);
    ends = moments(first, last);
  }

  /** Null for daily counts, which have no timing, and for a run shorter than one stream. */
  static @Nullable StreamSampler of(Stage stage, long streamLength) {
    Trace trace = stage.trace();
    long first = Math.max(stage.periods().scoredFrom(), trace.time(0)) + streamLength;
    long last = trace.time(trace.rows() - 1);
    return first >= last || trace.isDailyCounts()
        ? null
        : new StreamSampler(stage, first, last, streamLength);
  }

  Streams measure(Ledger ledger) {
    long[] samples = begunBy(ends, ledger);
    long[] over = begunBy(starts, ledger);
    for (int i = 0; i < SAMPLES; i++) {
      samples[i] -= over[i];
    }
    return Streams.of(samples);
  }

  private Moments moments(long first, long last) {
    long[] times = new long[SAMPLES];
    int[] rows = new int[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      times[i] = first + (long) ((double) (last - first) * (i + 0.5) / SAMPLES);
      rows[i] = stage.trace().rowAt(times[i] + 1);
    }
    return new Moments(times, rows);
  }

  private long[] begunBy(Moments moments, Ledger ledger) {
    Periods periods = stage.periods();
    long[] begun = new long[SAMPLES];
    long total = 0;
    int row = 0;
    int period = 0;
    for (int i = 0; i < SAMPLES; i++) {
      int to = moments.rows()[i];
      total += stage.trace().requests(row, to) - ledger.hits(row, to);
      row = to;
      while (period < periods.count() && periods.start(period) <= moments.times()[i]) {
        total += ledger.extraTransfers(period++);
      }
      begun[i] = total;
    }
    return begun;
  }
}
