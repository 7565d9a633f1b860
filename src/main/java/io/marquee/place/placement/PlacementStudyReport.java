package io.marquee.place.placement;

import io.marquee.place.placement.solver.PlacementPolicy;
import io.marquee.report.Figures;
import io.marquee.report.Plot;
import io.marquee.report.Report;
import io.marquee.report.Table;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/** A study's tables and plots, in the paper's terms. */
final class PlacementStudyReport {
  /** Yang and Hajek's Table I, to show beside a study of their system. */
  private static final Map<String, Integer> PUBLISHED =
      Map.of(
          PlacementPolicy.FIXED_WHOLE.label(),
          21_747,
          PlacementPolicy.FIXED_FRACTIONAL.label(),
          26_746,
          PlacementStudy.PEELING_ALONE,
          30_092,
          PlacementPolicy.ADAPTIVE_FRACTIONAL.label(),
          31_413,
          PlacementPolicy.HYBRID.label(),
          31_008);

  private PlacementStudyReport() {}

  static Report of(PlacementStudyResult study) {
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
      study.curves().forEach(curves -> addCurves(report, system, curves));
    }
    return report;
  }

  private static Table table(PlacementStudyResult study) {
    Table table = new Table("Policy", "Paper", "Mean", "Of the bound", "Worst seed");
    for (PlacementStudyResult.PolicyRow row : study.policies()) {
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

  private static void addRanks(Report report, PlacementStudyResult study) {
    RankPlot copies = new RankPlot("Copies by rank", "Copies");
    study.copiesByRank().forEach(copies::line);
    double[] chosen = new double[study.system().videos()];
    Arrays.setAll(chosen, rank -> study.fractionalByRank()[rank] ? 1 : 0);
    report
        .heading("Copies and policy by rank (Figures 10 to 12)")
        .text(
            "On the first seed, the hybrid stores %s videos as fractions."
                .formatted(Figures.count(Arrays.stream(chosen).sum())))
        .plot(copies.toPlot())
        .plot(
            new RankPlot("The hybrid's choice by rank", "Share of videos")
                .line("fixed fractional", chosen)
                .line("adaptive whole", Arrays.stream(chosen).map(share -> 1 - share).toArray())
                .toPlot());
  }

  private static void addCurves(
      Report report, RandomSystem system, PlacementStudyResult.Curves curves) {
    // Fractions serve everyone with caches / reach copies; the curves part well before twice that.
    int shown = Math.min(system.caches(), 2 * system.caches() / system.reach()) + 1;
    double[] few = IntStream.range(0, shown).asDoubleStream().toArray();
    double[] all = IntStream.rangeClosed(0, system.caches()).asDoubleStream().toArray();
    String viewers = Figures.count(curves.viewers()) + " viewers";
    report.plot(
        new Plot(viewers + ": the policies", "Copies", "Share served")
            .line("fixed whole", few, Arrays.copyOf(curves.fixedWhole(), shown))
            .line("fixed fractional", few, Arrays.copyOf(curves.fixedFractional(), shown))
            .line("adaptive whole", few, Arrays.copyOf(curves.adaptiveWhole(), shown))
            .line("adaptive fractional", few, Arrays.copyOf(curves.adaptiveFractional(), shown))
            .line("hybrid's concave hull", few, Arrays.copyOf(curves.hybridHull(), shown)));
    report.plot(
        new Plot(viewers + ": bounds on whole copies", "Copies", "Share served")
            .line("fixed", all, curves.fixedWhole())
            .line("fixed, at least (Prop. 4.1)", all, curves.fixedWholeLowerBound())
            .line("adaptive, by peeling", all, curves.adaptiveWhole())
            .line("adaptive, at most (Prop. 4.3)", all, curves.adaptiveWholeUpperBound()));
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static String percent(double share) {
    return Figures.decimal(100 * share, 2) + "%";
  }
}
