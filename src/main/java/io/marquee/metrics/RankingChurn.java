package io.marquee.metrics;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/** How much of a ranking is new, against the same ranking about a period before. */
public final class RankingChurn {
  private static final int SAMPLES_A_PERIOD = 8;

  private record Sample(long at, Set<String> videos) {}

  private final long period;
  private final Deque<Sample> samples = new ArrayDeque<>();

  public RankingChurn(long period) {
    this.period = period;
  }

  /**
   * The share of the videos that were not there a period ago; or when first seen, if that is later.
   */
  public double of(long at, Set<String> videos) {
    if (videos.isEmpty()) {
      return 0;
    }
    if (samples.isEmpty() || at - samples.getLast().at() >= period / SAMPLES_A_PERIOD) {
      samples.add(new Sample(at, videos));
    }
    Sample before = samples.remove();
    while (!samples.isEmpty() && samples.element().at() <= at - period) {
      before = samples.remove();
    }
    samples.addFirst(before);
    Set<String> earlier = before.videos();
    return (double) videos.stream().filter(video -> !earlier.contains(video)).count()
        / videos.size();
  }
}
