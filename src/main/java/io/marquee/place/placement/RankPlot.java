package io.marquee.place.placement;

import io.marquee.report.Plot;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Plots by popularity rank. Ranks are averaged in widening bands, or the tail would be a blot. */
final class RankPlot {
  private static final double BAND_GROWTH = 1.1;

  private final Plot plot;

  RankPlot(String title, String labelY) {
    plot = new Plot(title, "Rank (neighbours averaged)", labelY).logX();
  }

  RankPlot line(String label, double[] byRank) {
    DoubleStream.Builder ranks = DoubleStream.builder();
    DoubleStream.Builder means = DoubleStream.builder();
    int from = 0;
    while (from < byRank.length) {
      int to = Math.min(byRank.length, Math.max(from + 1, (int) (from * BAND_GROWTH)));
      ranks.add((from + 1 + to) / 2.0);
      means.add(Arrays.stream(byRank, from, to).average().orElseThrow());
      from = to;
    }
    plot.line(label, ranks.build().toArray(), means.build().toArray());
    return this;
  }

  Plot toPlot() {
    return plot;
  }
}
