package io.marquee.place.placement;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
import io.marquee.place.placement.solver.AdaptiveWhole;
import io.marquee.place.placement.solver.Allocation;
import io.marquee.place.placement.solver.PlacementPolicy;
import io.marquee.place.placement.solver.PlacementProblem;
import io.marquee.place.placement.solver.PrimalDual;
import io.marquee.place.placement.solver.ViewerDemand;
import io.marquee.place.request.Live;
import io.marquee.place.request.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A checked request of type {@code placement-study}: the paper's experiments, on any like system.
 */
public final class PlacementStudy implements Work {
  static final String PEELING_ALONE = "greedy peeling alone";

  private static final int MAX_LIST = 20;
  private static final int MAX_CACHES = 500;
  private static final double TABLE_SHARE = 0.8;

  private final RandomSystem system;
  private final List<Integer> seeds;
  private final List<Integer> curveViewers;
  private final int trials;

  private PlacementStudy(Value request) {
    RandomSystem paper = RandomSystem.PAPER;
    int caches = request.field("caches").or(paper.caches(), v -> v.whole(1, MAX_CACHES));
    system =
        new RandomSystem(
            request.field("viewers").or(paper.viewers(), v -> v.whole(1, 10_000_000)),
            caches,
            request.field("reach").or(Math.min(caches, paper.reach()), v -> v.whole(1, caches)),
            request.field("videos").or(paper.videos(), v -> v.whole(1, 20_000)),
            request.field("alpha").or(paper.alpha(), v -> v.decimal(0, 5)),
            request.field("capacity").or(paper.capacity(), v -> v.whole(1, 20_000)));
    seeds = request.field("seeds").or(List.of(1), v -> numbers(v, 0, Integer.MAX_VALUE));
    curveViewers =
        request.field("curveViewers").or(List.of(20, 100, 200, 2000), v -> numbers(v, 1, 20_000));
    trials = request.field("trials").or(20, v -> v.whole(1, 1000));
  }

  public static Work prepare(Value request, Live live, MemoryBudget memory) {
    request.allowOnly(
        "type",
        "viewers",
        "caches",
        "reach",
        "videos",
        "alpha",
        "capacity",
        "seeds",
        "curveViewers",
        "trials");
    PlacementStudy study = new PlacementStudy(request);
    if (study.seeds.isEmpty()) {
      throw new BadInputException("seeds must list at least one number");
    }
    double viewers = study.curveViewers.stream().reduce(study.system.viewers(), Math::max);
    memory.require(ViewerDemand.heapNeeded(viewers * study.system.reach()), "the study");
    return study;
  }

  @Override
  public Outcome run(Progress progress) {
    Comparison table = new Comparison();
    for (int run = 0; run < seeds.size(); run++) {
      table.add(run, nth(progress.part(0, TABLE_SHARE), run, seeds.size()));
    }
    List<PlacementStudyResult.Curves> curves = new ArrayList<>();
    for (int viewers : curveViewers) {
      Progress part = nth(progress.part(TABLE_SHARE, 1), curves.size(), curveViewers.size());
      curves.add(
          SingleVideoCurves.curves(
              system.oneVideo(viewers),
              trials,
              seeds.get(0),
              done -> part.update("drawing curves", done)));
    }
    ClosedForms theory = new ClosedForms(system);
    PlacementStudyResult result =
        new PlacementStudyResult(
            system,
            seeds,
            table.bounds,
            List.copyOf(table.rows.values()),
            new PlacementStudyResult.Expected(
                theory.fixedWholeTotalAtLeast(),
                theory.fixedWholeTotal(),
                theory.fixedFractionalTotal()),
            curves,
            table.copiesByRank,
            table.fractionalByRank);
    return new Outcome(result, PlacementStudyReport.of(result));
  }

  private static Progress nth(Progress whole, int index, int parts) {
    return whole.part((double) index / parts, (index + 1.0) / parts);
  }

  private static List<Integer> numbers(Value list, int least, int most) {
    if (list.list().size() > MAX_LIST) {
      throw new BadInputException(list.name() + " may list at most " + MAX_LIST + " numbers");
    }
    return list.list().stream().map(number -> number.whole(least, most)).toList();
  }

  /** Table I as it fills, seed by seed, and Figures 10 to 12 from the first. */
  private final class Comparison {
    final double[] bounds = new double[seeds.size()];
    final Map<String, PlacementStudyResult.PolicyRow> rows = new LinkedHashMap<>();
    final Map<String, double[]> copiesByRank = new LinkedHashMap<>();
    final boolean[] fractionalByRank = new boolean[system.videos()];

    void add(int run, Progress progress) {
      PlacementProblem problem = system.draw(seeds.get(run));
      int steps = PlacementPolicy.values().length + 1;
      PrimalDual.Solution optimum =
          PlacementPolicy.optimum(
              problem, done -> nth(progress, 0, steps).update("bounding", done));
      bounds[run] = optimum.upperBound();
      for (PlacementPolicy policy : PlacementPolicy.values()) {
        Progress part = nth(progress, policy.ordinal() + 1, steps);
        Allocation allocation =
            policy.place(problem, optimum, done -> part.update(policy.label(), done));
        if (policy == PlacementPolicy.ADAPTIVE_WHOLE) {
          enter(PEELING_ALONE, run, new AdaptiveWhole(problem, new Allocation(problem)).served());
        }
        enter(policy.label(), run, allocation.served());
        if (run == 0) {
          keepRanks(policy, problem, allocation);
        }
      }
    }

    private void enter(String name, int run, double served) {
      PlacementStudyResult.PolicyRow row =
          rows.computeIfAbsent(
              name,
              n ->
                  new PlacementStudyResult.PolicyRow(
                      n, new double[seeds.size()], new double[seeds.size()]));
      row.served()[run] = served;
      row.shareOfBound()[run] = served / bounds[run];
    }

    private void keepRanks(
        PlacementPolicy policy, PlacementProblem problem, Allocation allocation) {
      int[] place = problem.videos.stream().mapToInt(id -> Integer.parseInt(id) - 1).toArray();
      double[] copies = allocation.copies();
      double[] byRank = new double[system.videos()];
      IntStream.range(0, copies.length).forEach(video -> byRank[place[video]] = copies[video]);
      copiesByRank.put(policy.label(), byRank);
      if (policy == PlacementPolicy.HYBRID) {
        allocation.splitVideos().stream().forEach(video -> fractionalByRank[place[video]] = true);
      }
    }
  }
}
