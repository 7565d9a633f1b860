package io.marquee.place.placement.solver;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Who wants which video, and which caches they reach. Not thread-safe. */
public final class ViewerDemand {
  /** Viewers of one video who all reach the same caches, listed by rising number. */
  record Audience(int[] caches, double viewers) {}

  /** Fewer viewers than this change no result, and would overflow the solver's step sizes. */
  private static final double NEGLIGIBLE = 1e-15;

  private static final int HEAP_PER_LINK = 150;
  private static final Comparator<Audience> BY_CACHES =
      Comparator.comparing(Audience::caches, Arrays::compare);

  private final List<SharedCache> caches;
  private final Map<String, List<Audience>> byVideo = new HashMap<>();
  private double viewers;
  private long links;

  public ViewerDemand(List<SharedCache> caches) {
    this.caches = List.copyOf(caches);
  }

  /** Adds viewers. A cache with no capacity is as good as out of their reach. */
  public void add(String video, int[] reached, double count) {
    viewers += count;
    if (count < NEGLIGIBLE) {
      return;
    }
    int[] sorted = reached.clone();
    Arrays.sort(sorted);
    IntArrayList usable = new IntArrayList(sorted.length);
    for (int i = 0; i < sorted.length; i++) {
      if (caches.get(sorted[i]).capacity().value() > 0 && (i == 0 || sorted[i] != sorted[i - 1])) {
        usable.add(sorted[i]);
      }
    }
    if (!usable.isEmpty()) {
      links += usable.size();
      byVideo
          .computeIfAbsent(video, first -> new ArrayList<>())
          .add(new Audience(usable.toIntArray(), count));
    }
  }

  List<SharedCache> caches() {
    return caches;
  }

  /** Everyone, those who reach no cache included. */
  public double viewers() {
    return viewers;
  }

  /** Roughly the heap that planning for this demand takes. */
  public double heapNeeded() {
    return heapNeeded((double) links);
  }

  /** The same, from the number of pairs of an audience and a cache in its reach. */
  public static double heapNeeded(double links) {
    return links * HEAP_PER_LINK;
  }

  /** The videos that some cache could serve. */
  public Set<String> videos() {
    return byVideo.keySet();
  }

  /** Each video's audiences, merged and sorted so that the order of adding does not matter. */
  Map<String, List<Audience>> audiences() {
    Map<String, List<Audience>> merged = new TreeMap<>();
    byVideo.forEach((video, audiences) -> merged.put(video, merge(audiences)));
    return merged;
  }

  private static List<Audience> merge(List<Audience> audiences) {
    List<Audience> merged = new ArrayList<>();
    audiences.sort(BY_CACHES.thenComparingDouble(Audience::viewers));
    for (Audience next : audiences) {
      int last = merged.size() - 1;
      if (last >= 0 && BY_CACHES.compare(merged.get(last), next) == 0) {
        merged.set(last, new Audience(next.caches(), merged.get(last).viewers() + next.viewers()));
      } else {
        merged.add(next);
      }
    }
    return merged;
  }
}
