package io.marquee.metrics;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/**
 * How much of a ranking is new, against the same ranking about a period before.
 *
 * <p>Scrapes come at any pace, so it keeps at most eight samples a period, and compares with the
 * newest that is a whole period old. With frequent scrapes that one is up to about an eighth of a
 * period too old.
 */
final class RankingChurn {
  private static final int SAMPLES_A_PERIOD = 8;

  private record Sample(long atMicros, Set<String> videos) {}

  private final long periodMicros;
  private final Deque<Sample> samples = new ArrayDeque<>();

  RankingChurn(long periodMicros) {
    this.periodMicros = periodMicros;
  }

  /**
   * The share of the videos that were not there a period ago; or when first seen, if that is later.
   */
  double of(long atMicros, Set<String> videos) {
    if (videos.isEmpty()) {
      return 0;
    }
    if (samples.isEmpty()
        || atMicros - samples.getLast().atMicros() >= periodMicros / SAMPLES_A_PERIOD) {
      samples.add(new Sample(atMicros, videos));
    }
    Sample before = samples.remove();
    while (!samples.isEmpty() && samples.element().atMicros() <= atMicros - periodMicros) {
      before = samples.remove();
    }
    samples.addFirst(before);
    Set<String> earlier = before.videos();
    return (double) videos.stream().filter(video -> !earlier.contains(video)).count()
        / videos.size();
  }
}
