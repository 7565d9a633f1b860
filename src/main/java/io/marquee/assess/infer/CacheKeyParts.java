package io.marquee.assess.infer;

import io.marquee.ingest.video.Cmcd;
import io.marquee.ingest.video.VideoRules;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Works out what a well set up cache has in its key: the query's values that viewers share, and no
 * folder that holds a token.
 */
public final class CacheKeyParts {
  private static final int MAX_FETCHES = 50_000;
  private static final int MAX_PARTS = 16;
  private static final int ENOUGH_VIEWERS = 12;
  private static final double UNSHARED = 0.95;
  private static final double MOST = 0.8;

  /** What one place in the URLs holds. */
  private static final class Values {
    final Set<String> distinct = new HashSet<>();
    final Set<String> byViewer = new HashSet<>();
    int seen;
    int expiries;
    int opaque;

    void add(String value, SampledRequest fetch) {
      seen++;
      distinct.add(value);
      byViewer.add(fetch.viewer + " " + value);
      expiries += SpanEvidence.holdsExpiry(value, fetch) ? 1 : 0;
      opaque += UrlWords.isOpaque(value) ? 1 : 0;
    }

    boolean isToken() {
      boolean unshared = distinct.size() >= UNSHARED * byViewer.size();
      return expiries > MOST * seen
          || (unshared && (byViewer.size() >= ENOUGH_VIEWERS || opaque > MOST * seen));
    }
  }

  private CacheKeyParts() {}

  /** In the form of the {@code cache-key} setting. Only requests that get a video are heard. */
  public static String of(ViewerSample sample, VideoRules rules) {
    Map<String, Values> parameters = new TreeMap<>();
    Map<Integer, Values> folders = new TreeMap<>();
    int heard = 0;
    for (SampledRequest fetch :
        sample.sittings().stream().flatMap(List::stream).limit(MAX_FETCHES).toList()) {
      String id = rules.match(fetch.url, Cmcd.NONE, "").video();
      if (fetch.isPlaylist || id.isEmpty()) {
        continue;
      }
      heard++;
      fetch
          .parameters()
          .forEach(
              (key, value) ->
                  parameters.computeIfAbsent(key, each -> new Values()).add(value, fetch));
      String[] names = fetch.path.split("/", -1);
      for (int place = 1; place < Math.min(names.length - 1, MAX_PARTS); place++) {
        String name = names[place];
        if (!id.contains(name)
            && (UrlWords.isOpaque(name) || SpanEvidence.holdsExpiry(name, fetch))) {
          folders.computeIfAbsent(place, each -> new Values()).add(name, fetch);
        }
      }
    }
    List<String> parts =
        new ArrayList<>(sample.keepsHost ? List.of("host", "path") : List.of("path"));
    parameters.entrySet().stream()
        .filter(each -> each.getKey().matches("[\\w.-]+") && !each.getKey().equals("CMCD"))
        .filter(each -> each.getValue().distinct.size() > 1 && !each.getValue().isToken())
        .limit(MAX_PARTS)
        .forEach(each -> parts.add("query:" + each.getKey()));
    double least = MOST * heard;
    folders.entrySet().stream()
        .filter(each -> each.getValue().seen > least && each.getValue().isToken())
        .forEach(each -> parts.add("skip-folder:" + each.getKey()));
    return String.join(",", parts);
  }
}
