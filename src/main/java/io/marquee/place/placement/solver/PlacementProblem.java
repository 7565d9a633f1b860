package io.marquee.place.placement.solver;

import io.marquee.place.placement.solver.ViewerDemand.Audience;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * A placement problem in flat arrays, which are not to be changed.
 *
 * <p>An <em>audience</em> is the viewers of one video who reach the same caches. A <em>slot</em> is
 * a video at a cache that some audience of it reaches; a copy anywhere else serves nobody. Slots
 * are numbered cache by cache, and audiences video by video.
 */
public final class PlacementProblem {
  public final List<SharedCache> caches;
  public final List<String> videos;
  final long[] size;
  public final double[] viewersOfVideo;

  final int[] firstAudienceOfVideo;
  final double[] viewers;
  final AdjacencyLists slotsOfAudience;

  final int[] firstSlotOfCache;
  final int[] cacheOfSlot;
  final int[] videoOfSlot;
  final long[] weight;
  final AdjacencyLists audiencesOfSlot;
  final AdjacencyLists slotsOfVideo;

  /** {@code sizeOf} is asked about each video; only caches that count bytes use the answer. */
  public PlacementProblem(ViewerDemand demand, ToLongFunction<String> sizeOf) {
    Map<String, List<Audience>> audiences = demand.audiences();
    caches = demand.caches();
    videos = List.copyOf(audiences.keySet());
    size = videos.stream().mapToLong(sizeOf).toArray();
    List<List<Audience>> byVideo = List.copyOf(audiences.values());
    viewersOfVideo =
        byVideo.stream()
            .mapToDouble(each -> each.stream().mapToDouble(Audience::viewers).sum())
            .toArray();

    AdjacencyLists videosOfCache = cachesOfVideo(byVideo).reversed(caches.size());
    firstSlotOfCache = videosOfCache.start();
    videoOfSlot = videosOfCache.targets();
    cacheOfSlot = new int[slots()];
    for (int cache = 0; cache < caches.size(); cache++) {
      Arrays.fill(cacheOfSlot, firstSlotOfCache[cache], firstSlotOfCache[cache + 1], cache);
    }
    weight = new long[slots()];
    Arrays.setAll(weight, slot -> weightOf(cacheOfSlot[slot], videoOfSlot[slot]));
    int[] oneEach = new int[slots() + 1];
    Arrays.setAll(oneEach, slot -> slot);
    slotsOfVideo = new AdjacencyLists(oneEach, videoOfSlot).reversed(videos.size());

    firstAudienceOfVideo = new int[videos.size() + 1];
    DoubleArrayList counts = new DoubleArrayList();
    IntArrayList start = IntArrayList.of(0);
    IntArrayList reached = new IntArrayList();
    int[] slotAt = new int[caches.size()];
    for (int video = 0; video < videos.size(); video++) {
      for (int i = slotsOfVideo.from(video); i < slotsOfVideo.to(video); i++) {
        slotAt[cacheOfSlot[slotsOfVideo.target(i)]] = slotsOfVideo.target(i);
      }
      for (Audience audience : byVideo.get(video)) {
        for (int cache : audience.caches()) {
          reached.add(slotAt[cache]);
        }
        start.add(reached.size());
        counts.add(audience.viewers());
      }
      firstAudienceOfVideo[video + 1] = counts.size();
    }
    viewers = counts.toDoubleArray();
    slotsOfAudience = new AdjacencyLists(start.toIntArray(), reached.toIntArray());
    audiencesOfSlot = slotsOfAudience.reversed(slots());
  }

  public int slots() {
    return videoOfSlot.length;
  }

  long capacity(int cache) {
    return caches.get(cache).capacity().value();
  }

  long weightOf(int cache, int video) {
    return caches.get(cache).capacity().weightOf(size[video]);
  }

  /** The caches that some viewer can use. */
  int[] reachedCaches() {
    return IntStream.range(0, caches.size())
        .filter(cache -> firstSlotOfCache[cache] < firstSlotOfCache[cache + 1])
        .toArray();
  }

  /** Whether the videos' sizes matter. */
  boolean countsBytes() {
    return Arrays.stream(reachedCaches()).anyMatch(cache -> caches.get(cache).capacity().inBytes());
  }

  /** For each number of caches that an audience may reach, the share of viewers who do. */
  double[] reachShares() {
    double all = Arrays.stream(viewers).sum();
    double[] shares = new double[caches.size() + 1];
    for (int audience = 0; audience < viewers.length; audience++) {
      shares[slotsOfAudience.count(audience)] += viewers[audience] / all;
    }
    return shares;
  }

  public void sortMostWatchedFirst(int[] someVideos) {
    Arrays.sort(someVideos);
    IntArrays.stableSort(
        someVideos, (a, b) -> Double.compare(viewersOfVideo[b], viewersOfVideo[a]));
  }

  int[] slotsOf(int video) {
    return Arrays.copyOfRange(
        slotsOfVideo.targets(), slotsOfVideo.from(video), slotsOfVideo.to(video));
  }

  /** The objective (Eq. 1): viewers served when each slot holds the given fraction of its video. */
  public double served(double[] fractions) {
    return served(fractions, 0, viewers.length);
  }

  public double servedOf(int video, double[] fractions) {
    return served(fractions, firstAudienceOfVideo[video], firstAudienceOfVideo[video + 1]);
  }

  private double served(double[] fractions, int firstAudience, int end) {
    double served = 0;
    for (int audience = firstAudience; audience < end; audience++) {
      served += viewers[audience] * Math.min(1, slotsOfAudience.sum(audience, fractions));
    }
    return served;
  }

  private AdjacencyLists cachesOfVideo(List<List<Audience>> byVideo) {
    int[] start = new int[byVideo.size() + 1];
    IntArrayList reached = new IntArrayList();
    int[] lastVideoAt = new int[caches.size()];
    Arrays.fill(lastVideoAt, -1);
    for (int video = 0; video < byVideo.size(); video++) {
      for (Audience audience : byVideo.get(video)) {
        for (int cache : audience.caches()) {
          if (lastVideoAt[cache] != video) {
            lastVideoAt[cache] = video;
            reached.add(cache);
          }
        }
      }
      start[video + 1] = reached.size();
    }
    return new AdjacencyLists(start, reached.toIntArray());
  }
}
