package io.marquee.assess.infer;

import io.marquee.event.Micros;
import io.marquee.ingest.video.Cmcd;
import io.marquee.ingest.video.Url;
import io.marquee.ingest.video.VideoRules;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The requests of some of a log's viewers, in bounded memory. Viewers are chosen by their hash, so
 * the sample spans the whole log, and whenever it is full half of them are dropped.
 */
public final class ViewerSample {
  private static final long MAX_BYTES = 48L << 20;
  private static final int BYTES_PER_FETCH = 250;
  private static final int MAX_URL_CHARS = 2048;
  private static final int MAX_FETCHES_FOR_URLS = 30_000;

  /** One address may be a whole office, or a load balancer that is everybody. */
  private static final int MAX_PER_VIEWER = 8000;

  /** A film is thousands of segments, and the first few dozen show all that the rest would. */
  private static final int MAX_IN_A_RUN = 30;

  /** Ranges of one file, and reloads of a live playlist, are kept once. */
  private static final int REPEAT_DISTANCE = 6;

  /** With this share of a viewer's rows out of order, the log's order says nothing. */
  private static final double SHUFFLED = 0.1;

  private static final class Viewer {
    final List<SampledRequest> fetches = new ArrayList<>();
    long lastMicros;
    int run;
    boolean omitted;
    int stepsBack;
    long bytes;
  }

  private final Long2ObjectLinkedOpenHashMap<Viewer> viewers = new Long2ObjectLinkedOpenHashMap<>();
  private final long idleMicros;
  final boolean keepsHost;
  private int halvings;
  private long bytes;

  public ViewerSample(Duration viewIdle, boolean keepsHost) {
    this.keepsHost = keepsHost;
    this.idleMicros = Micros.of(viewIdle);
  }

  /** Whether {@link #add} might keep this viewer's request. */
  public boolean wants(long viewer) {
    if (Long.numberOfLeadingZeros(viewer) < halvings) {
      return false;
    }
    Viewer known = viewers.get(viewer);
    return known == null || known.fetches.size() < MAX_PER_VIEWER;
  }

  /** {@code givenId} is the id under the settings in force, or empty if they ignore the request. */
  public void add(
      long viewer, long timeMicros, long bytesSent, Url url, boolean isManifest, String givenId) {
    if (url.path().length() + url.query().length() > MAX_URL_CHARS) {
      return;
    }
    Viewer history = viewers.computeIfAbsent(viewer, key -> new Viewer());
    SampledRequest fetch =
        new SampledRequest(viewer, timeMicros, bytesSent, url, isManifest, givenId);
    fetch.silenceMicros =
        history.fetches.isEmpty() ? Long.MAX_VALUE : timeMicros - history.lastMicros;
    history.stepsBack += fetch.silenceMicros < 0 ? 1 : 0;
    history.lastMicros = Math.max(history.lastMicros, timeMicros);
    boolean fresh = Math.abs(fetch.silenceMicros) > idleMicros;
    if (!fresh && isRepeat(history, fetch)) {
      return;
    }
    history.run = fresh || fetch.isPlaylist ? 0 : history.run + 1;
    if (history.run > MAX_IN_A_RUN && isSameFolder(history, fetch)) {
      history.omitted = true;
      return;
    }
    fetch.afterOmission = history.omitted;
    history.omitted = false;
    keep(history, fetch);
  }

  /** The share of the log's viewers that are in the sample. */
  public double share() {
    return Math.scalb(1.0, -halvings);
  }

  /** For each of some videos a few paths, of as many shapes as it has, that are safe to show. */
  public Map<String, List<String>> urlsOf(Set<String> videos, VideoRules rules, int count) {
    Map<String, Map<String, String>> byShape = new HashMap<>();
    viewers.values().stream()
        .flatMap(viewer -> viewer.fetches.stream().limit(MAX_IN_A_RUN))
        .limit(MAX_FETCHES_FOR_URLS)
        .forEach(
            fetch -> {
              String video = rules.match(fetch.url, Cmcd.NONE, "").video();
              if (videos.contains(video)) {
                byShape
                    .computeIfAbsent(video, key -> new LinkedHashMap<>())
                    .computeIfAbsent(fetch.shape, shape -> UrlMasking.of(fetch.path, video));
              }
            });
    Map<String, List<String>> urls = new HashMap<>();
    byShape.forEach(
        (video, paths) -> urls.put(video, paths.values().stream().limit(count).toList()));
    return urls;
  }

  /** Each viewer's requests in time order, cut wherever the viewer was idle. */
  List<List<SampledRequest>> sittings() {
    List<List<SampledRequest>> sittings = new ArrayList<>();
    for (Viewer viewer : viewers.values()) {
      if (viewer.stepsBack > 0) {
        putInOrder(viewer.fetches, viewer.stepsBack > SHUFFLED * viewer.fetches.size());
      }
      for (SampledRequest fetch : viewer.fetches) {
        if (fetch.silenceMicros > idleMicros) {
          sittings.add(new ArrayList<>());
        }
        sittings.get(sittings.size() - 1).add(fetch);
      }
    }
    return sittings;
  }

  private void keep(Viewer history, SampledRequest fetch) {
    history.fetches.add(fetch);
    long size = BYTES_PER_FETCH + 3L * fetch.target.length();
    history.bytes += size;
    bytes += size;
    while (bytes > MAX_BYTES && halvings < Long.SIZE) {
      halvings++;
      viewers.keySet().removeIf((long viewer) -> Long.numberOfLeadingZeros(viewer) < halvings);
      bytes = viewers.values().stream().mapToLong(viewer -> viewer.bytes).sum();
    }
  }

  private static boolean isRepeat(Viewer history, SampledRequest fetch) {
    List<SampledRequest> fetches = history.fetches;
    for (int i = fetches.size() - 1; i >= Math.max(0, fetches.size() - REPEAT_DISTANCE); i--) {
      if (fetches.get(i).target.equals(fetch.target)) {
        fetches.get(i).inRanges = true;
        return true;
      }
    }
    return false;
  }

  private static boolean isSameFolder(Viewer history, SampledRequest fetch) {
    List<SampledRequest> fetches = history.fetches;
    String folder = fetch.path.substring(0, fetch.path.lastIndexOf('/') + 1);
    return fetches.subList(Math.max(0, fetches.size() - REPEAT_DISTANCE), fetches.size()).stream()
        .anyMatch(earlier -> earlier.path.startsWith(folder));
  }

  /** Within a second, a player asks for a manifest before what lies below it. */
  private static void putInOrder(List<SampledRequest> fetches, boolean shuffled) {
    Comparator<SampledRequest> byTime = Comparator.comparingLong(fetch -> fetch.timeMicros);
    fetches.sort(
        shuffled
            ? byTime
                .thenComparing(fetch -> !fetch.isPlaylist)
                .thenComparingInt(fetch -> fetch.path.length())
            : byTime);
    fetches.get(0).silenceMicros = Long.MAX_VALUE;
    for (int i = 1; i < fetches.size(); i++) {
      SampledRequest fetch = fetches.get(i);
      fetch.silenceMicros =
          fetch.afterOmission ? 0 : fetch.timeMicros - fetches.get(i - 1).timeMicros;
    }
  }
}
