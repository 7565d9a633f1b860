package io.marquee.simulate.workload;

import io.marquee.event.Micros;
import io.marquee.input.Spec;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.TraceBuilder;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficSource;
import io.marquee.simulate.trace.TrueRates;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The catch-up TV traffic of Avramova et al. Videos arrive as a Poisson process, in a library that
 * starts empty, and each draws Poisson requests at the rate of its {@link ViewCurve}.
 *
 * @param rate new videos a day
 */
record CatchUpWorkload(String name, CurveMix mix, long users, double rate, int days, long seed)
    implements TrafficSource {
  private static final int BYTES_PER_VIDEO = 80;
  private static final int VIDEOS_PER_UPDATE = 64;

  /** Requests are made video by video, so they are held twice while they are sorted. */
  private static final int COPIES = 3;

  private record Video(long introduced, ViewCurve curve) {
    double ageAt(long time) {
      return (double) (time - introduced) / Micros.DAY;
    }
  }

  private record Rates(List<Video> videos, long users) implements TrueRates {
    @Override
    public double expected(int number, long from, long to) {
      Video video = videos.get(number);
      return to <= video.introduced()
          ? 0
          : (double) users * video.curve().viewsBetween(video.ageAt(from), video.ageAt(to));
    }

    @Override
    public long introduced(int number) {
      return videos.get(number).introduced();
    }
  }

  static CatchUpWorkload of(Spec spec, CurveMix mix, long seed) {
    return new CatchUpWorkload(
        spec.text(),
        mix,
        spec.whole("users", 1_000, 1, 1_000_000_000),
        spec.decimal("rate", 500, 0.01, 1_000_000),
        (int) spec.whole("days", 60, 1, 36_500),
        seed);
  }

  CatchUpWorkload withMix(CurveMix other) {
    return new CatchUpWorkload(name, other, users, rate, days, seed);
  }

  @Override
  public void requireRoom(MemoryBudget memory) {
    TraceBuilder.requireRoom(COPIES * lifetimeRequests(), memory);
    memory.require(rate * days * BYTES_PER_VIDEO, "the workload's videos");
  }

  @Override
  public Traffic load(MemoryBudget memory, Progress progress) {
    requireRoom(memory);
    // Videos have a generator of their own, so that more users watch the same library.
    List<Video> videos = library(SyntheticTraffic.random(seed));
    UniformRandomProvider random = SyntheticTraffic.random(~seed);
    TraceBuilder rows = new TraceBuilder(lifetimeRequests(), memory);
    long end = SyntheticTraffic.START + days * Micros.DAY;
    for (int number = 0; number < videos.size(); number++) {
      if (number % VIDEOS_PER_UPDATE == 0) {
        progress.update("generating requests", (double) number / videos.size());
      }
      Video video = videos.get(number);
      double lifetime = (double) users * video.curve().rho();
      double byEnd = lifetime * video.curve().shareBy(video.ageAt(end));
      // A Poisson process of rate one in views, carried over to time by the curve's inverse.
      double views = SyntheticTraffic.exponential(random);
      while (views < byEnd) {
        long age = (long) (video.curve().ageAt(views / lifetime) * Micros.DAY);
        rows.add(Math.min(end - 1, video.introduced() + age), number, 0, 1);
        views += SyntheticTraffic.exponential(random);
      }
    }
    return Traffic.synthetic(
        SyntheticTraffic.trace(rows, videos.size(), number -> "v" + (number + 1)),
        new Rates(videos, users));
  }

  private List<Video> library(UniformRandomProvider random) {
    List<Video> videos = new ArrayList<>();
    double day = SyntheticTraffic.exponential(random) / rate;
    while (day < days) {
      videos.add(new Video(SyntheticTraffic.START + (long) (day * Micros.DAY), mix.draw(random)));
      day += SyntheticTraffic.exponential(random) / rate;
    }
    return videos;
  }

  private double lifetimeRequests() {
    return rate * days * (double) users * mix.meanRho();
  }
}
