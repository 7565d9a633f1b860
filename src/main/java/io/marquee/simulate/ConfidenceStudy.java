package io.marquee.simulate;

import io.marquee.estimate.k.KMethods;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
import io.marquee.report.Figures;
import io.marquee.report.Plot;
import io.marquee.report.Report;
import io.marquee.report.Table;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * How often MIPD puts the videos at two neighbouring Zipf ranks in order: as Theorem 1 of Wang et
 * al. claims, as it truly is, and as counted in trials of the service's own estimator.
 */
final class ConfidenceStudy implements Work {
  private static final int[] KS = {1, 2, 4, 8, 16, 32, 64, 128, 256, 456, 1024};

  private static final Set<Setting> SETTINGS =
      EnumSet.of(Setting.TITLE, Setting.DESCRIPTION, Setting.WORKLOAD, Setting.SEED);

  record Point(int k, double claimed, double actual, double measured) {}

  record Curve(long rank, double rateRatio, int trials, List<Point> results) {}

  private final String title;
  private final long rank;
  private final double ratio;
  private final int trials;
  private final long seed;

  ConfidenceStudy(Scenario run, Scenario whole) {
    rejectReplaySettings(run.ownPartIn(whole));
    Spec spec = new Spec(run.get(Setting.WORKLOAD, ""));
    title = run.get(Setting.TITLE, spec.text());
    rank = spec.whole("rank", 200, 1, 1_000_000);
    ratio = Math.pow(1 + 1.0 / (double) rank, spec.decimal("alpha", 0.8, 0.01, 5));
    trials = (int) spec.whole("trials", 2_000, 1, 1_000_000);
    seed = run.seed();
    spec.rejectUnread();
  }

  @Override
  public Outcome run(Progress progress) {
    Random random = new Random(seed);
    List<Point> points = new ArrayList<>();
    for (int k : KS) {
      double done = (double) points.size() / KS.length;
      double measured = measure(k, random, progress.part(done, done + 1.0 / KS.length));
      points.add(
          new Point(
              k,
              KMethods.claimedConfidence(k, ratio),
              KMethods.actualConfidence(k, ratio),
              measured));
    }
    return new Outcome(new Curve(rank, ratio, trials, points), report(points));
  }

  /** Those that the run only shares with others are for the others. */
  private static void rejectReplaySettings(Scenario own) {
    List<String> unused = own.fieldsBeyond(SETTINGS);
    if (!own.policies().isEmpty()) {
      unused.add("policy");
    }
    if (!unused.isEmpty()) {
      throw new BadInputException(
          "the confidence workload takes no %s; set it up with options, as in %s"
              .formatted(String.join(" or ", unused), "confidence:rank=200,alpha=0.8"));
    }
  }

  /** Both videos get k Poisson requests, laid out backwards from the moment of ranking. */
  private double measure(int k, Random random, Progress progress) {
    String spec = "mipd:k=" + k;
    Popularity engine = new Popularity(List.of(spec), Tuning.DEFAULT, 1);
    Ranker ranker = engine.ranker(spec);
    int node = engine.demand().internNode("edge");
    int busier = engine.demand().videos().intern("busier");
    int quieter = engine.demand().videos().intern("quieter");
    long now = 0;
    int inOrder = 0;
    for (int trial = 0; trial < trials; trial++) {
      progress.update("running trials", (double) trial / trials);
      now += Micros.DAY;
      request(engine, node, busier, ages(k, ratio, random), now);
      request(engine, node, quieter, ages(k, 1, random), now);
      inOrder += ranker.key(node, busier, now, 0) > ranker.key(node, quieter, now, 0) ? 1 : 0;
    }
    return (double) inOrder / trials;
  }

  private static long[] ages(int k, double perSecond, Random random) {
    long[] ages = new long[k];
    double age = 0;
    for (int i = 0; i < k; i++) {
      age += random.nextExponential() / perSecond * Micros.SECOND;
      ages[i] = (long) age;
    }
    return ages;
  }

  private static void request(Popularity engine, int node, int video, long[] ages, long now) {
    for (int i = ages.length - 1; i >= 0; i--) {
      engine.record(node, video, now - ages[i], 1);
    }
  }

  private Report report(List<Point> points) {
    Table table = new Table("k", "claimed", "true", "measured");
    for (Point point : points) {
      table.row(
          Figures.count(point.k()),
          Figures.ratio(point.claimed()),
          Figures.ratio(point.actual()),
          Figures.ratio(point.measured()));
    }
    double[] ks = column(points, Point::k);
    return new Report(title)
        .text(
            "The chance that MIPD puts ranks %d and %d in order, measured in %s trials for each k."
                .formatted(rank, rank + 1, Figures.count(trials)))
        .table(table)
        .plot(
            new Plot("Confidence against k", "k", "chance of the right order")
                .logX()
                .line("claimed by Theorem 1", ks, column(points, Point::claimed))
                .line("true", ks, column(points, Point::actual))
                .line("measured", ks, column(points, Point::measured)));
  }

  private static double[] column(List<Point> points, ToDoubleFunction<Point> value) {
    return points.stream().mapToDouble(value).toArray();
  }
}
