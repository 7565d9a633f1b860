package io.marquee.simulate.replication;

import static io.marquee.simulate.replication.network.NetworkSetup.GIGA;
import static io.marquee.simulate.replication.network.NetworkSetup.MEGA;

import io.marquee.input.Durations;
import io.marquee.report.Figures;
import io.marquee.report.Plot;
import io.marquee.report.Report;
import io.marquee.report.Table;
import io.marquee.simulate.replication.ReplicationStudyResult.Learning;
import io.marquee.simulate.replication.ReplicationStudyResult.Step;
import io.marquee.simulate.replication.ReplicationStudyResult.Workload;
import io.marquee.simulate.replication.swarm.SchemeResult;
import java.time.Duration;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tables, and the plots of the paper's figures 3 to 9. */
final class ReplicationStudyReport {
  private ReplicationStudyReport() {}

  static Report of(String title, @Nullable String description, ReplicationStudyResult result) {
    Report report = new Report(title);
    if (description != null) {
      report.text(description);
    }
    report.text(summary(result.workload())).table(schemes(result.results()));
    plotOverTime(report, result);
    plotTopVideos(report, result.results());
    Learning learning = result.learning();
    if (learning != null) {
      addKernels(report, learning);
      addSweep(report, learning.sweep());
    }
    return report;
  }

  private static String summary(Workload workload) {
    return "%s views of %s videos in %s, seed %s. A view that averages under %s Mbit/s is a"
            .formatted(
                Figures.count(workload.views()),
                Figures.count(workload.videos()),
                Durations.format(Duration.ofMillis(Math.round(workload.seconds() * 1000))),
                workload.seed(),
                megabits(workload.leastBitrate()))
        + " violation. Heavy load means the three videos with the busiest minutes.";
  }

  private static Table schemes(List<SchemeResult> results) {
    Table table =
        new Table(
            "policy",
            "violations",
            "peak replicas",
            "pushed",
            "copies of top 1%",
            "Mbit/s",
            "at heavy load");
    for (SchemeResult result : results) {
      IntSummaryStatistics copies = Arrays.stream(result.topVideoCopies()).summaryStatistics();
      table.row(
          result.policy(),
          Figures.count(result.violations()),
          Figures.bytes((double) result.peakReplicaBytes()),
          Figures.bytes((double) result.pushedBytes()),
          Figures.count(copies.getMin()) + " to " + Figures.count(copies.getMax()),
          megabits(result.meanBitrate()),
          megabits(result.heavyLoad().meanBitrate()));
    }
    return table;
  }

  private static void plotOverTime(Report report, ReplicationStudyResult study) {
    double minutesEach = study.workload().seconds() / 60 / SchemeResult.INTERVALS;
    double[] ends = series(1, SchemeResult.INTERVALS, minutesEach);
    Plot violations = new Plot("Violations over time", "minutes", "violations so far").logY();
    Plot storage = new Plot("Replica storage over time", "minutes", "GB").logY();
    for (SchemeResult result : study.results()) {
      double[] soFar = Arrays.stream(result.violationsOverTime()).asDoubleStream().toArray();
      Arrays.parallelPrefix(soFar, Double::sum);
      violations.line(result.policy(), ends, soFar);
      storage.line(result.policy(), ends, divided(result.replicaBytesOverTime(), GIGA));
    }
    report.plot(violations).plot(storage);
  }

  private static void plotTopVideos(Report report, List<SchemeResult> results) {
    Plot copies = new Plot("Copies of the most viewed 1%", "rank", "most copies at once").logY();
    Plot bitrate = new Plot("Viewers' bitrate at heavy load", "percentile of views", "Mbit/s");
    for (SchemeResult result : results) {
      int[] most = result.topVideoCopies();
      copies.line(
          result.policy(),
          series(1, most.length, 1),
          Arrays.stream(most).asDoubleStream().toArray());
      long[] percentiles = result.heavyLoad().bitratePercentiles();
      bitrate.line(result.policy(), series(0, percentiles.length, 1), divided(percentiles, MEGA));
    }
    report.plot(copies).plot(bitrate);
  }

  private static void addKernels(Report report, Learning learning) {
    Table table = new Table("kernel", "popularity AUC", "replication precision");
    Plot roc = new Plot("ROC of the popularity classifier", "false positives", "true positives");
    for (ClassifierAccuracy each : learning.kernels()) {
      table.row(each.kernel().label(), decimal(each.auc(), 3), decimal(each.precision(), 3));
      roc.line(
          each.kernel().label(), each.roc().falsePositiveRates(), each.roc().truePositiveRates());
    }
    report
        .heading("Hermes's classifiers")
        .text(
            "The labels are simulated AREN's decisions. Hermes learned from seed %s, and is judged"
                    .formatted(learning.trainingSeed())
                + " on this workload, where %s of the decisions concern a popular video."
                    .formatted(Figures.percent(learning.popularShare())))
        .table(table)
        .plot(roc);
  }

  private static void addSweep(Report report, List<Step> sweep) {
    if (sweep.isEmpty()) {
      return;
    }
    Table table = new Table("d", "violations", "peak replicas", "pushed");
    for (Step step : sweep) {
      table.row(
          Figures.count(step.d()),
          Figures.count(step.violations()),
          Figures.bytes((double) step.peakReplicaBytes()),
          Figures.bytes((double) step.pushedBytes()));
    }
    double[] steps = series(1, sweep.size(), 1);
    double[] violations = sweep.stream().mapToDouble(Step::violations).toArray();
    double[] pushed = sweep.stream().mapToDouble(step -> step.pushedBytes() / GIGA).toArray();
    report
        .heading("Replicas added at each increase")
        .table(table)
        .plot(new Plot("Violations against d", "d", "violations").line("hermes", steps, violations))
        .plot(new Plot("Copying against d", "d", "GB pushed").line("hermes", steps, pushed));
  }

  private static double[] series(int first, int count, double unit) {
    return IntStream.range(first, first + count).mapToDouble(i -> i * unit).toArray();
  }

  private static double[] divided(long[] values, double unit) {
    return Arrays.stream(values).mapToDouble(value -> value / unit).toArray();
  }

  private static String megabits(@Nullable Double bitrate) {
    return bitrate == null ? Figures.NONE : Figures.decimal(bitrate / MEGA, 1);
  }

  private static String decimal(@Nullable Double value, int places) {
    return value == null ? Figures.NONE : Figures.decimal(value, places);
  }
}
