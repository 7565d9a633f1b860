package io.marquee.simulate.replication.demand;

import io.marquee.input.BadInputException;
import io.marquee.simulate.replication.demand.RequestSchedule.NewVideo;
import io.marquee.simulate.replication.network.NetworkSetup;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Draws the paper's workload. Each video gets a Zipf-Mandelbrot weight for its whole life, and a
 * growth curve that spreads its views over that life. The run sees the part before its end.
 */
public final class RequestGenerator {
  private final DemandSetup demand;
  private final NetworkSetup network;
  private final UniformRandomProvider random;
  private final ContinuousSampler exponential;

  private RequestGenerator(DemandSetup demand, NetworkSetup network, long seed) {
    this.demand = demand;
    this.network = network;
    this.random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
    this.exponential = ZigguratSampler.Exponential.of(random);
  }

  public static RequestSchedule generate(DemandSetup demand, NetworkSetup network, long seed) {
    RequestGenerator generator = new RequestGenerator(demand, network, seed);
    return generator.withViews(generator.uploads(), seed);
  }

  private List<NewVideo> uploads() {
    List<NewVideo> uploads = new ArrayList<>();
    double meanGap = demand.duration() / demand.expectedCreations();
    for (double time = meanGap * exponential.sample();
        time < demand.duration();
        time += meanGap * exponential.sample()) {
      long size = size();
      // The upload gets as long as a viewer would, to reach the other initial holders.
      double publishedAt = time + network.timeAllowed(size);
      uploads.add(new NewVideo(time, publishedAt, random.nextInt(network.consumers()), size));
    }
    return uploads;
  }

  /** A bounded Pareto draw, by inverting its distribution. */
  private long size() {
    double beyondMost =
        Math.pow((double) demand.leastSize() / demand.mostSize(), demand.sizeShape());
    double tail = 1 - random.nextDouble() * (1 - beyondMost);
    return Math.round(demand.leastSize() * Math.pow(tail, -1 / demand.sizeShape()));
  }

  private RequestSchedule withViews(List<NewVideo> uploads, long seed) {
    List<GrowthCurve> curves =
        uploads.stream()
            .map(upload -> new GrowthCurve(demand.curves().draw(random), demand.daily()))
            .toList();
    double[] shareInRun = new double[uploads.size()];
    Arrays.setAll(shareInRun, video -> curves.get(video).shareBy(daysLeft(uploads.get(video))));
    DiscreteSampler pickVideo = byPopularity(shareInRun);

    DoubleArrayList times = new DoubleArrayList();
    IntArrayList videos = new IntArrayList();
    for (long left = Math.round(demand.expectedViews()); left > 0; left--) {
      int video = pickVideo.sample();
      double age = curves.get(video).ageAt(random.nextDouble() * shareInRun[video]) * demand.day();
      double time = uploads.get(video).publishedAt() + age + demand.rise() * exponential.sample();
      if (time < demand.duration()) {
        times.add(time);
        videos.add(video);
      }
    }
    int[] order = PermutationSampler.natural(times.size());
    DoubleArrays.radixSortIndirect(order, times.elements(), 0, order.length, true);
    return new RequestSchedule(
        seed,
        demand.duration(),
        uploads,
        Arrays.stream(order).mapToDouble(times::getDouble).toArray(),
        Arrays.stream(order).map(videos::getInt).toArray(),
        random.ints(order.length, 0, network.consumers()).toArray());
  }

  private double daysLeft(NewVideo upload) {
    return Math.max(0, demand.duration() - upload.publishedAt()) / demand.day();
  }

  private DiscreteSampler byPopularity(double[] shareInRun) {
    if (Arrays.stream(shareInRun).noneMatch(share -> share > 0)) {
      throw new BadInputException(
          "no video is published before the run ends; raise duration, rate or creations");
    }
    int[] ranks = PermutationSampler.natural(shareInRun.length);
    PermutationSampler.shuffle(random, ranks);
    double[] weights = new double[ranks.length];
    Arrays.setAll(
        weights,
        video ->
            shareInRun[video]
                * Math.pow(ranks[video] + 1 + demand.zipfOffset(), -demand.zipfShape()));
    return AliasMethodDiscreteSampler.of(random, weights);
  }
}
