package io.marquee.simulate.workload;

import io.marquee.input.Spec;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.TraceBuilder;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The video-on-demand traffic of Wang et al., section IV: Poisson requests at rates that hold for
 * half an hour and repeat daily. {@link VodRates} has the model.
 *
 * @param requests expected in a day
 * @param newAt the half hour, counted from the start, in which the new videos enter; -1 for never
 */
record VodWorkload(
    String name, int videos, double alpha, long requests, int days, int newAt, long seed)
    implements TrafficSource {
  private static final int BYTES_PER_VIDEO = 6 * VodRates.SLOTS_PER_DAY * Double.BYTES;

  /** What it takes to draw one half hour's requests, kept from day to day. */
  private record Draws(DiscreteSampler video, double meanGap) {}

  static VodWorkload of(Spec spec, long seed) {
    int newAt = (int) spec.whole("new-at", 20, 0, Integer.MAX_VALUE);
    return new VodWorkload(
        spec.text(),
        (int) spec.whole("videos", 5_000, 1, 10_000_000),
        spec.decimal("alpha", 0.8, 0, 5),
        spec.whole("requests", 10_000_000, 1, 2_000_000_000),
        (int) spec.whole("days", 1, 1, 36_500),
        spec.isOn("new") ? newAt : -1,
        seed);
  }

  @Override
  public void requireRoom(MemoryBudget memory) {
    TraceBuilder.requireRoom((double) requests * days, memory);
    memory.require((double) videos * BYTES_PER_VIDEO, "the workload's rates");
  }

  @Override
  public Traffic load(MemoryBudget memory, Progress progress) {
    UniformRandomProvider random = SyntheticTraffic.random(seed);
    VodRates rates = new VodRates(this, random);
    TraceBuilder rows =
        new TraceBuilder(SyntheticTraffic.roomFor((double) requests * days), memory);
    ZigguratSampler.Exponential gaps = ZigguratSampler.Exponential.of(random);
    int slots = days * VodRates.SLOTS_PER_DAY;
    Map<Integer, Draws> known = new HashMap<>();
    for (int slot = 0; slot < slots; slot++) {
      progress.update("generating requests", (double) slot / slots);
      double[] expected = rates.inSlot(slot);
      Draws draws =
          known.computeIfAbsent(
              rates.patternOf(slot),
              pattern ->
                  new Draws(
                      AliasMethodDiscreteSampler.of(random, expected),
                      VodRates.SLOT / Arrays.stream(expected).sum()));
      double meanGap = draws.meanGap();
      long start = SyntheticTraffic.START + slot * VodRates.SLOT;
      for (double at = gaps.sample() * meanGap; at < VodRates.SLOT; at += gaps.sample() * meanGap) {
        rows.add(start + (long) at, draws.video().sample(), 0, 1);
      }
    }
    return Traffic.synthetic(SyntheticTraffic.trace(rows, rates.videoCount(), rates::id), rates);
  }
}
