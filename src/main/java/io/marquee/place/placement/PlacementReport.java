package io.marquee.place.placement;

import io.marquee.place.placement.PlacementResult.CacheUse;
import io.marquee.report.Figures;
import io.marquee.report.Plot;
import io.marquee.report.Report;
import io.marquee.report.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A placement plan, for people. */
final class PlacementReport {
  private static final int MAX_VIDEO_ROWS = 15;
  private static final int MAX_CACHE_ROWS = 100;
  private static final int MAX_POINTS = 5_000;

  private PlacementReport() {}

  static Report of(PlacementResult plan, Network network, Layout layout) {
    Report report =
        new Report("Placement plan: " + plan.policy())
            .text(
                "The caches serve %s of %s viewers. No plan could serve more than %s, so this one reaches %s%% of the bound."
                    .formatted(
                        Figures.decimal(plan.served(), 1),
                        Figures.decimal(plan.viewers(), 1),
                        Figures.decimal(plan.upperBound(), 1),
                        Figures.decimal(100 * plan.shareOfBound(), 2)));
    plan.warnings().forEach(warning -> report.text("Note: " + warning + "."));

    int[] ranked = IntStream.range(0, network.videos.size()).toArray();
    network.sortMostWatchedFirst(ranked);
    int[] shown = Arrays.copyOf(ranked, Math.min(ranked.length, MAX_POINTS));
    double[] ranks = IntStream.rangeClosed(1, shown.length).asDoubleStream().toArray();
    double[] copies = layout.copies();
    double[] fractions = layout.bySlot();
    double[] shares =
        Arrays.stream(shown)
            .mapToDouble(
                video -> network.servedOf(video, fractions) / network.viewersOfVideo[video])
            .toArray();
    report.plot(
        new Plot("Copies by rank", "Rank", "Copies")
            .logX()
            .steps("copies", ranks, Arrays.stream(shown).mapToDouble(v -> copies[v]).toArray()));
    report.plot(
        new Plot("Share of each video's viewers served", "Rank", "Share served")
            .logX()
            .steps("served", ranks, shares));

    Table videos = new Table("Video", "Viewers", "Copies", "Stored as", "Served");
    BitSet split = layout.splitVideos();
    for (int rank = 0; rank < Math.min(shown.length, MAX_VIDEO_ROWS); rank++) {
      int video = shown[rank];
      videos.row(
          network.videos.get(video),
          Figures.decimal(network.viewersOfVideo[video], 1),
          Figures.decimal(copies[video], 2),
          split.get(video) ? "fractions" : copies[video] > 0 ? "whole copies" : "",
          Figures.percent(shares[rank]));
    }
    return report
        .heading("The most watched videos")
        .table(videos)
        .heading(plan.caches().size() > MAX_CACHE_ROWS ? "The first caches" : "Caches")
        .table(caches(plan.caches()));
  }

  private static Table caches(List<CacheUse> caches) {
    Table table = new Table("Cache", "Capacity", "Used", "Videos held");
    for (CacheUse cache : caches.subList(0, Math.min(caches.size(), MAX_CACHE_ROWS))) {
      boolean inBytes = cache.unit().equals("bytes");
      double capacity = (double) cache.capacity();
      table.row(
          cache.id(),
          inBytes ? Figures.bytes(capacity) : Figures.count(capacity),
          inBytes ? Figures.bytes(cache.used()) : Figures.decimal(cache.used(), 2),
          Figures.count(cache.videos()));
    }
    return table;
  }
}
