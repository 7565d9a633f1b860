package io.marquee.simulate.present;

import io.marquee.report.Plot;
import io.marquee.simulate.measure.Experts;
import io.marquee.simulate.measure.Result;
import io.marquee.simulate.measure.Result.OverTime;
import io.marquee.simulate.measure.Result.RankBias;
import io.marquee.simulate.measure.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Figures over time, and the share of the time that the upstream link is above a load. */
final class TimePlots {
  private TimePlots() {}

  static List<Plot> results(List<Result> results) {
    List<Plot> plots = new ArrayList<>();
    for (List<Result> group : someCapacities(results)) {
      String at = " at capacity " + group.get(0).capacityLabel();
      Plot hits = overTime("Hit ratio" + at, "hit ratio");
      Plot bytes = overTime("Byte hit ratio" + at, "byte hit ratio");
      Plot replaced = overTime("Share of the cache replaced in a period" + at, "share replaced");
      for (Result result : group) {
        OverTime series = result.overTime();
        double[] time = doubles(series.time());
        hits.line(result.policy(), time, series.hitRatio());
        replaced.line(result.policy(), time, series.replacedPerPeriod());
        double[] byteHitRatio = series.byteHitRatio();
        if (byteHitRatio != null) {
          bytes.line(result.policy(), time, byteHitRatio);
        }
      }
      plots.addAll(List.of(hits, bytes, replaced));
    }
    return plots;
  }

  static List<Plot> streams(Streams uncached, List<Result> results) {
    List<Plot> plots = new ArrayList<>();
    for (List<Result> group : someCapacities(results)) {
      String title = "Time above a load at capacity " + group.get(0).capacityLabel();
      Plot plot = new Plot(title, "concurrent streams", "share of the time").logY();
      for (Result result : group) {
        Streams streams = result.upstreamStreams();
        if (streams != null) {
          plot.line(result.policy(), doubles(streams.levels()), streams.shareAbove());
        }
      }
      plots.add(plot.line("no cache", doubles(uncached.levels()), uncached.shareAbove()));
    }
    return plots;
  }

  static List<Plot> ranks(List<Result> ranked) {
    List<Plot> plots = new ArrayList<>();
    for (int video = 0; video < ranked.get(0).rankBias().size(); video++) {
      int trueRank = ranked.get(0).rankBias().get(video).trueRank();
      Plot plot = overTime("The new video whose true rank is " + trueRank, "estimated rank").logY();
      for (Result result : ranked) {
        RankBias bias = result.rankBias().get(video);
        double[] ranks = Arrays.stream(bias.estimatedRank()).asDoubleStream().toArray();
        plot.steps(result.policy(), doubles(bias.time()), ranks);
      }
      plots.add(plot);
    }
    return plots;
  }

  static List<Plot> losses(Experts experts) {
    Plot plot = overTime("Instantaneous loss, summed over videos", "requests");
    for (Experts.Score score : experts.scores()) {
      plot.line(score.expert(), doubles(experts.time()), score.instantaneousLoss());
    }
    return List.of(plot);
  }

  /**
   * The results at the first and the last capacity: a plot for each of many would bury the rest.
   */
  private static List<List<Result>> someCapacities(List<Result> results) {
    List<List<Result>> all =
        List.copyOf(CapacityPlots.group(results, Result::capacityLabel).values());
    return all.size() <= 2 ? all : List.of(all.get(0), all.get(all.size() - 1));
  }

  private static Plot overTime(String title, String figure) {
    return new Plot(title, "time, UTC", figure).timeX();
  }

  private static double[] doubles(long[] values) {
    return Arrays.stream(values).asDoubleStream().toArray();
  }
}
