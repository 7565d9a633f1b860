package io.marquee.testing;

import io.marquee.event.Event;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Rankings computed straight from the definitions, from every request time, at one instant. */
public final class NaiveRanking {
  private static final long DAY = 86_400_000_000L;

  public record Entry(String video, double score, long lastTime) {}

  private final Map<String, List<Long>> timesByVideo = new LinkedHashMap<>();
  private final long now;
  private final long earliest;

  /** {@code node} is null for the fleet. */
  public NaiveRanking(List<Event> events, String node, long now) {
    this.now = now;
    this.earliest = events.stream().mapToLong(Event::time).min().orElse(0);
    for (Event event : events) {
      if (node == null || node.equals(event.node())) {
        timesByVideo
            .computeIfAbsent(event.video(), video -> new ArrayList<>())
            .addAll(Collections.nCopies((int) event.count(), event.time()));
      }
    }
    timesByVideo.values().forEach(Collections::sort);
  }

  public List<Entry> lfu() {
    return descending(List::size);
  }

  public List<Entry> lru() {
    return ascending(times -> (now - last(times)) / 1e6);
  }

  public List<Entry> lrfu(double halfLifeSeconds) {
    return descending(
        times ->
            times.stream().mapToDouble(t -> Math.pow(2, (t - now) / 1e6 / halfLifeSeconds)).sum());
  }

  public List<Entry> mipd(int k, boolean padWithOldest) {
    long floor = padWithOldest ? 0 : Math.max(earliest, now / DAY * DAY - 30 * DAY);
    return ascending(
        times -> {
          long ages = 0;
          for (int back = 1; back <= k; back++) {
            long padding = padWithOldest ? times.get(0) : floor;
            long time = back <= times.size() ? times.get(times.size() - back) : padding;
            ages += now - Math.max(floor, time);
          }
          return ages / 1e6;
        });
  }

  /** A video with one request scores infinity. */
  public List<Entry> ewma(double p, boolean aging) {
    return ascending(
        times -> {
          if (times.size() < 2) {
            return Double.POSITIVE_INFINITY;
          }
          double mean = times.get(1) - times.get(0);
          for (int i = 2; i < times.size(); i++) {
            mean = (1 - p) * mean + p * (times.get(i) - times.get(i - 1));
          }
          return (aging ? (1 - p) * mean + p * Math.max(mean, now - last(times)) : mean) / 1e6;
        });
  }

  public List<Entry> basic(long period) {
    long start = now / period * period;
    return descending(times -> before(times, start) - before(times, start - period));
  }

  /** The recursion of Ben Hassine et al., over the last {@code window} cumulative counts. */
  public List<Entry> des(long period, double alpha, int window) {
    long start = now / period * period;
    return descending(
        times -> {
          // Counted from the window's start, which changes nothing but the rounding.
          long base = before(times, start - (window - 1) * period);
          double once = 0;
          double twice = 0;
          for (int back = window - 2; back >= 0; back--) {
            once = alpha * (before(times, start - back * period) - base) + (1 - alpha) * once;
            twice = alpha * once + (1 - alpha) * twice;
          }
          double trend = alpha / (1 - alpha) * (once - twice);
          return 2 * once - twice + trend - (before(times, start) - base);
        });
  }

  private static long before(List<Long> times, long end) {
    return times.stream().filter(time -> time < end).count();
  }

  private static long last(List<Long> times) {
    return times.get(times.size() - 1);
  }

  private List<Entry> ascending(ToDoubleFunction<List<Long>> score) {
    return sorted(score, Comparator.comparingDouble(Entry::score));
  }

  private List<Entry> descending(ToDoubleFunction<List<Long>> score) {
    return sorted(score, Comparator.comparingDouble(Entry::score).reversed());
  }

  private List<Entry> sorted(ToDoubleFunction<List<Long>> score, Comparator<Entry> byScore) {
    return timesByVideo.entrySet().stream()
        .map(e -> new Entry(e.getKey(), score.applyAsDouble(e.getValue()), last(e.getValue())))
        .sorted(
            byScore
                .thenComparing(Comparator.comparingLong(Entry::lastTime).reversed())
                .thenComparing(Entry::video))
        .toList();
  }
}
