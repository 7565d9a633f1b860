package io.marquee.place.placement;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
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
    memory.require(Demand.heapNeeded(viewers * study.system.reach()), "the study");
    return study;
  }

  @Override
  public Outcome run(Progress progress) {
    Comparison table = new Comparison();
    for (int run = 0; run < seeds.size(); run++) {
      table.add(run, nth(progress.part(0, TABLE_SHARE), run, seeds.size()));
    }
    List<StudyResult.Curves> curves = new ArrayList<>();
    for (int viewers : curveViewers) {
      Progress part = nth(progress.part(TABLE_SHARE, 1), curves.size(), curveViewers.size());
      curves.add(
          SingleVideo.curves(
              system.oneVideo(viewers),
              trials,
              seeds.get(0),
              done -> part.update("drawing curves", done)));
    }
    Theory theory = new Theory(system);
    StudyResult result =
        new StudyResult(
            system,
            seeds,
            table.bounds,
            List.copyOf(table.rows.values()),
            new StudyResult.Expected(
                theory.fixedWholeTotalAtLeast(),
                theory.fixedWholeTotal(),
                theory.fixedFractionalTotal()),
            curves,
            table.copiesByRank,
            table.fractionalByRank);
    return new Outcome(result, StudyReport.of(result));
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
    final Map<String, StudyResult.Row> rows = new LinkedHashMap<>();
    final Map<String, double[]> copiesByRank = new LinkedHashMap<>();
    final boolean[] fractionalByRank = new boolean[system.videos()];

    void add(int run, Progress progress) {
      Network network = system.draw(seeds.get(run));
      int steps = Policy.values().length + 1;
      PrimalDual.Solution optimum =
          Policy.optimum(network, done -> nth(progress, 0, steps).update("bounding", done));
      bounds[run] = optimum.upperBound();
      for (Policy policy : Policy.values()) {
        Progress part = nth(progress, policy.ordinal() + 1, steps);
        Layout layout = policy.place(network, optimum, done -> part.update(policy.label(), done));
        if (policy == Policy.ADAPTIVE_WHOLE) {
          enter(PEELING_ALONE, run, new WholeCopies(network, new Layout(network)).served());
        }
        enter(policy.label(), run, layout.served());
        if (run == 0) {
          keepRanks(policy, network, layout);
        }
      }
    }

    private void enter(String name, int run, double served) {
      StudyResult.Row row =
          rows.computeIfAbsent(
              name,
              n -> new StudyResult.Row(n, new double[seeds.size()], new double[seeds.size()]));
      row.served()[run] = served;
      row.shareOfBound()[run] = served / bounds[run];
    }

    private void keepRanks(Policy policy, Network network, Layout layout) {
      int[] place = network.videos.stream().mapToInt(id -> Integer.parseInt(id) - 1).toArray();
      double[] copies = layout.copies();
      double[] byRank = new double[system.videos()];
      IntStream.range(0, copies.length).forEach(video -> byRank[place[video]] = copies[video]);
      copiesByRank.put(policy.label(), byRank);
      if (policy == Policy.HYBRID) {
        layout.splitVideos().stream().forEach(video -> fractionalByRank[place[video]] = true);
      }
    }
  }
}
