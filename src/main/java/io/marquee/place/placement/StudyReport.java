package io.marquee.place.placement;

import io.marquee.report.Figures;
import io.marquee.report.Plot;
import io.marquee.report.Report;
import io.marquee.report.Table;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** A study's tables and plots, in the paper's terms. */
final class StudyReport {
  /** Yang and Hajek's Table I, to show beside a study of their system. */
  private static final Map<String, Integer> PUBLISHED =
      Map.of(
          Policy.FIXED_WHOLE.label(),
          21_747,
          Policy.FIXED_FRACTIONAL.label(),
          26_746,
          PlacementStudy.PEELING_ALONE,
          30_092,
          Policy.ADAPTIVE_FRACTIONAL.label(),
          31_413,
          Policy.HYBRID.label(),
          31_008);

  private StudyReport() {}

  static Report of(StudyResult study) {
    RandomSystem system = study.system();
    Report report =
        new Report("Placement study")
            .text(
                "%s viewers each reach %d of %d caches, which hold %s videos each. The %s videos follow a Zipf law of exponent %s. Seeds: %s."
                    .formatted(
                        Figures.count(system.viewers()),
                        system.reach(),
                        system.caches(),
                        Figures.count(system.capacity()),
                        Figures.count(system.videos()),
                        system.alpha(),
                        String.join(", ", study.seeds().stream().map(String::valueOf).toList())))
            .heading("Viewers served (Table I)")
            .table(table(study))
            .text(
                "The mean upper bound is %s. From popularity alone, fixed whole expects %s (its lower bound, Eq. 19 and 20, is %s) and fixed fractional %s."
                    .formatted(
                        Figures.count(mean(study.upperBounds())),
                        Figures.count(study.expected().fixedWhole()),
                        Figures.count(study.expected().fixedWholeLowerBound()),
                        Figures.count(study.expected().fixedFractional())));
    addRanks(report, study);
    if (!study.curves().isEmpty()) {
      report.heading("One video (Figures 2 to 9)");
      study.curves().forEach(curves -> report.plot(plot(curves)));
    }
    return report;
  }

  private static Table table(StudyResult study) {
    Table table = new Table("Policy", "Paper", "Mean", "Of the bound", "Worst seed");
    for (StudyResult.Row row : study.policies()) {
      Integer published =
          study.system().equals(RandomSystem.PAPER) ? PUBLISHED.get(row.policy()) : null;
      table.row(
          row.policy(),
          published == null ? Figures.NONE : Figures.count(published),
          Figures.count(mean(row.served())),
          percent(mean(row.shareOfBound())),
          percent(Arrays.stream(row.shareOfBound()).min().orElseThrow()));
    }
    return table;
  }

  private static void addRanks(Report report, StudyResult study) {
    int videos = study.system().videos();
    double[] ranks = IntStream.rangeClosed(1, videos).asDoubleStream().toArray();
    Plot copies = new Plot("Copies by rank", "Rank", "Copies").logX();
    study.copiesByRank().forEach((policy, byRank) -> copies.line(policy, ranks, byRank));
    double[] chosen = new double[videos];
    Arrays.setAll(chosen, rank -> study.fractionalByRank()[rank] ? 1 : 0);
    report
        .heading("Copies and policy by rank (Figures 10 to 12)")
        .text(
            "On the first seed, the hybrid stores %s videos as fractions."
                .formatted(Figures.count(Arrays.stream(chosen).sum())))
        .plot(copies)
        .plot(
            new Plot("The hybrid's choice by rank", "Rank", "1 is fractions, 0 whole copies")
                .logX()
                .steps("stored as fractions", ranks, chosen));
  }

  private static Plot plot(StudyResult.Curves curves) {
    double[] copies = IntStream.range(0, curves.fixedWhole().length).asDoubleStream().toArray();
    return new Plot(Figures.count(curves.viewers()) + " viewers", "Copies", "Share served")
        .line("fixed whole", copies, curves.fixedWhole())
        .line("fixed fractional", copies, curves.fixedFractional())
        .line("adaptive whole (peeling)", copies, curves.adaptiveWhole())
        .line("adaptive fractional", copies, curves.adaptiveFractional())
        .line("hybrid's concave hull", copies, curves.hybridHull())
        .line("fixed whole, at least", copies, curves.fixedWholeLowerBound())
        .line("adaptive whole, at most", copies, curves.adaptiveWholeUpperBound());
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static String percent(double share) {
    return Figures.decimal(100 * share, 2) + "%";
  }
}
