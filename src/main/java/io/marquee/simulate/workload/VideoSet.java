package io.marquee.simulate.workload;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.DailyCounts;
import io.marquee.simulate.trace.DailyCounts.History;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.TraceBuilder;
import io.marquee.simulate.trace.Traffic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A few of a trace's videos, chosen as Ben Hassine et al. chose theirs: at random, even in their
 * totals, or with the sharpest peaks. The paper follows each video daily, so the choice is among
 * those with requests on at least half as many days as the best-covered video.
 */
public record VideoSet(String kind, int size, long seed) {
  private static final List<String> KINDS = List.of("random", "even", "sharp");
  private static final List<Integer> PAPER_SIZES = List.of(100, 60, 50);

  /** Reads {@code random}, {@code even} or {@code sharp}, with an optional {@code :n=}. */
  public static VideoSet parse(String text, long seed) {
    Spec spec = new Spec(text);
    if (!KINDS.contains(spec.name())) {
      throw BadInputException.unknown("set of videos", spec.name(), KINDS);
    }
    long size = spec.whole("n", PAPER_SIZES.get(KINDS.indexOf(spec.name())), 1, 10_000_000);
    spec.rejectUnread();
    return new VideoSet(spec.name(), (int) size, seed);
  }

  /** The traffic of the chosen videos alone. */
  public Traffic select(Traffic all, MemoryBudget memory, Progress progress) {
    progress.update("choosing videos", 0);
    Trace trace = all.trace();
    List<Integer> chosen = choose(DailyCounts.byVideo(trace));
    int[] numbers = new int[trace.catalogue().count()];
    Arrays.fill(numbers, -1);
    for (int number = 0; number < size; number++) {
      numbers[chosen.get(number)] = number;
    }
    TraceBuilder rows = new TraceBuilder(size, memory);
    for (int row = 0; row < trace.rows(); row++) {
      if (numbers[trace.video(row)] >= 0) {
        rows.add(trace.time(row), numbers[trace.video(row)], trace.node(row), trace.count(row));
      }
    }
    List<String> ids = chosen.stream().map(trace.catalogue()::id).toList();
    long[] sizes = chosen.stream().mapToLong(trace.catalogue()::size).toArray();
    Trace subset = rows.build(new Trace.Catalogue(size, ids::get, sizes), trace.nodeNames());
    return new Traffic(subset, null, all.warnings(), all.origin());
  }

  private List<Integer> choose(History[] histories) {
    int mostDays = Arrays.stream(histories).mapToInt(each -> each.days().length).max().orElse(0);
    List<Integer> candidates = new ArrayList<>();
    IntStream.range(0, histories.length)
        .filter(video -> 2 * histories[video].days().length >= Math.max(1, mostDays))
        .forEach(candidates::add);
    if (candidates.size() < size) {
      throw new BadInputException(
          "only %d videos have requests on enough days, and the set needs %d; try %s:n=%d"
              .formatted(candidates.size(), size, kind, candidates.size()));
    }
    int first = 0;
    switch (kind) {
      case "even" -> {
        candidates.sort(Comparator.comparingLong(video -> histories[video].total()));
        first = (candidates.size() - size) / 2;
      }
      case "sharp" -> candidates.sort(Comparator.comparingDouble(v -> -sharpness(histories[v])));
      default -> Collections.shuffle(candidates, new Random(seed));
    }
    return candidates.subList(first, first + size);
  }

  /** The share of all its requests that came on its best day. */
  private static double sharpness(History history) {
    return (double) history.peak() / (double) history.total();
  }
}
