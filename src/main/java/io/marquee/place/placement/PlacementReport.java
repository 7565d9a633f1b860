package io.marquee.place.placement;

import io.marquee.place.placement.PlacementResult.CacheUse;
import io.marquee.place.placement.solver.Allocation;
import io.marquee.place.placement.solver.PlacementProblem;
import io.marquee.report.Figures;
import io.marquee.report.Report;
import io.marquee.report.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A placement plan, for people. */
final class PlacementReport {
  private static final int MAX_VIDEO_ROWS = 15;
  private static final int MAX_CACHE_ROWS = 100;
  private static final int MAX_NAMED = 4;

  private PlacementReport() {}

  static Report of(PlacementResult plan, PlacementProblem problem, Allocation allocation) {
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

    int[] ranked = IntStream.range(0, problem.videos.size()).toArray();
    problem.sortMostWatchedFirst(ranked);
    double[] copies = allocation.copies();
    double[] fractions = allocation.bySlot();
    double[] shares =
        Arrays.stream(ranked)
            .mapToDouble(
                video -> problem.servedOf(video, fractions) / problem.viewersOfVideo[video])
            .toArray();
    report.plot(
        new RankPlot("Copies by rank", "Copies")
            .line("copies", Arrays.stream(ranked).mapToDouble(video -> copies[video]).toArray())
            .toPlot());
    report.plot(
        new RankPlot("Viewers served by rank", "Share served").line("served", shares).toPlot());

    Table videos = new Table("Video", "Viewers", "Copies", "Stored as", "Served");
    BitSet split = allocation.splitVideos();
    for (int rank = 0; rank < Math.min(ranked.length, MAX_VIDEO_ROWS); rank++) {
      int video = ranked[rank];
      videos.row(
          problem.videos.get(video),
          Figures.decimal(problem.viewersOfVideo[video], 1),
          Figures.decimal(copies[video], 2),
          split.get(video) ? "fractions" : copies[video] > 0 ? "whole copies" : "",
          Figures.percent(shares[rank]));
    }
    return report
        .heading("The most watched videos")
        .table(videos)
        .heading(plan.caches().size() > MAX_CACHE_ROWS ? "The first caches" : "Caches")
        .table(caches(plan));
  }

  private static Table caches(PlacementResult plan) {
    Table table = new Table("Cache", "Capacity", "Used", "Videos held", "Most watched first");
    int first = 0;
    for (CacheUse cache : plan.caches().stream().limit(MAX_CACHE_ROWS).toList()) {
      boolean inBytes = cache.unit().equals("bytes");
      double capacity = (double) cache.capacity();
      String named =
          plan.placements().subList(first, first + Math.min(cache.videos(), MAX_NAMED)).stream()
              .map(PlacementResult.Placement::video)
              .collect(Collectors.joining(", "));
      table.row(
          cache.id(),
          inBytes ? Figures.bytes(capacity) : Figures.count(capacity),
          inBytes ? Figures.bytes(cache.used()) : Figures.decimal(cache.used(), 2),
          Figures.count(cache.videos()),
          cache.videos() > MAX_NAMED ? named + ", ..." : named);
      first += cache.videos();
    }
    return table;
  }
}
