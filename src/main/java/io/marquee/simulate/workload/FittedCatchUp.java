package io.marquee.simulate.workload;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.report.Figures;
import io.marquee.report.Plot;
import io.marquee.report.Report;
import io.marquee.report.Table;
import io.marquee.simulate.trace.DailyCounts;
import io.marquee.simulate.trace.DailyCounts.History;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Catch-up traffic whose videos copy the curves fitted to a real trace.
 *
 * @param audience how many users made the trace, which turns its views into views per user
 */
record FittedCatchUp(TrafficSource data, CatchUpWorkload generator, long audience)
    implements TrafficSource {
  private static final int LEAST_DAYS = 5;

  /** The paper too drops what the curve cannot follow, such as a second airing. */
  private static final double LEAST_R2 = 0.9;

  private static final int SHOWN = 10;
  private static final int PLOTTED = 3;

  /** One video's fit, with ρ in views and τ in days. {@code used} if traffic is drawn from it. */
  record Fit(String video, double rho, double tau, double alpha, double r2, boolean used) {}

  record Details(List<Fit> fits) {}

  private record Fitted(Fit fit, History history) {}

  /** Each new video copies one of these curves, picked at random. */
  private record Copies(List<ViewCurve> curves) implements CurveMix {
    @Override
    public ViewCurve draw(UniformRandomProvider random) {
      return curves.get(random.nextInt(curves.size()));
    }

    @Override
    public double meanRho() {
      return curves.stream().mapToDouble(ViewCurve::rho).average().orElseThrow();
    }
  }

  @Override
  public String name() {
    return generator.name() + " fitted to " + data.name();
  }

  @Override
  public Traffic load(MemoryBudget memory, Progress progress) throws IOException {
    Traffic real = data.load(memory, progress.part(0, 0.2));
    List<Fitted> fitted = fit(real, progress.part(0.2, 0.8));
    List<Fit> fits = fitted.stream().map(Fitted::fit).toList();
    List<ViewCurve> curves =
        fits.stream()
            .filter(Fit::used)
            .map(fit -> new ViewCurve(fit.rho() / (double) audience, fit.tau(), fit.alpha()))
            .toList();
    if (curves.isEmpty()) {
      throw new BadInputException(
          "no video in %s has requests on %d days or more that the catch-up curve fits"
              .formatted(data.name(), LEAST_DAYS));
    }
    Traffic made = generator.withMix(new Copies(curves)).load(memory, progress.part(0.8, 1));
    Report report = report(fitted, real.trace().catalogue().count(), curves.size());
    return new Traffic(
        made.trace(), made.truth(), real.warnings(), new Traffic.Origin(new Details(fits), report));
  }

  private static List<Fitted> fit(Traffic real, Progress progress) {
    History[] histories = DailyCounts.byVideo(real.trace());
    List<Fitted> fitted = new ArrayList<>();
    for (int video = 0; video < histories.length; video++) {
      if (histories[video].days().length >= LEAST_DAYS) {
        progress.update("fitting curves", (double) video / histories.length);
        CurveFit best = CurveFit.of(histories[video]);
        ViewCurve curve = best.curve();
        String id = real.trace().catalogue().id(video);
        boolean used = best.r2() >= LEAST_R2;
        Fit fit = new Fit(id, curve.rho(), curve.tau(), curve.alpha(), best.r2(), used);
        fitted.add(new Fitted(fit, histories[video]));
      }
    }
    fitted.sort(Comparator.comparingLong(each -> -each.history().total()));
    return fitted;
  }

  private static Report report(List<Fitted> fitted, int videos, int used) {
    Table table = new Table("video", "ρ, views", "τ, days", "α", "R²");
    for (Fitted each : fitted.subList(0, Math.min(SHOWN, fitted.size()))) {
      Fit fit = each.fit();
      table.row(
          fit.video(),
          Figures.count(fit.rho()),
          Figures.decimal(fit.tau(), 1),
          Figures.decimal(fit.alpha(), 2),
          Figures.ratio(fit.r2()));
    }
    Plot plot = new Plot("Cumulative views and their fits", "days since the first row", "views");
    fitted.stream().limit(PLOTTED).forEach(each -> draw(plot, each.fit(), each.history()));
    String summary =
        "Of %d videos, %d have %d days or more, and %d of those fit with an R² of at least %s."
            .formatted(videos, fitted.size(), LEAST_DAYS, used, LEAST_R2);
    return new Report("Fitted curves").text(summary + " The most viewed:").table(table).plot(plot);
  }

  private static void draw(Plot plot, Fit fit, History history) {
    ViewCurve curve = new ViewCurve(fit.rho(), fit.tau(), fit.alpha());
    long[] days = history.days();
    double[] ages =
        IntStream.range(0, days.length).mapToDouble(i -> days[i] - days[0] + 1.0).toArray();
    double[] seen = new double[days.length];
    double[] modelled = new double[days.length];
    for (int i = 0; i < days.length; i++) {
      seen[i] = (i == 0 ? 0 : seen[i - 1]) + (double) history.counts()[i];
      modelled[i] = (i == 0 ? 0 : modelled[i - 1]) + curve.viewsBetween(ages[i] - 1, ages[i]);
    }
    plot.line(fit.video(), ages, seen).line(fit.video() + ", fitted", ages, modelled);
  }
}
