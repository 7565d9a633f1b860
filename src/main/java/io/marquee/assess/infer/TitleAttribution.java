package io.marquee.assess.infer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Ties each request to the title that its viewer has opened and that its URL holds. A URL that may
 * hold either of two titles, as otter-2 holds otter, proves nothing and is tied to neither.
 */
final class TitleAttribution {
  /** How many titles a viewer, or an address, may have open at once. */
  private static final int MAX_OPEN_TITLES = 16;

  private static final int MAX_LONGER_BY_CHARS = 24;

  /** An id that ends otherwise than in most URLs of the shape was found there by chance. */
  private static final double MIN_SHARE_OF_AN_ENDING = 0.1;

  private final Map<SampledRequest, String> opened = new HashMap<>();
  private final List<List<SampledRequest>> sittings = new ArrayList<>();
  private final Set<String> known = new HashSet<>();
  private final Set<SampledRequest> explained;

  /** {@code explained} gains every request that holds an open title, or more than one. */
  TitleAttribution(List<Playback> playbacks, UrlSpan title, Set<SampledRequest> explained) {
    this.explained = explained;
    IdentityHashMap<List<SampledRequest>, List<String>> earlier = new IdentityHashMap<>();
    for (Playback playback : playbacks) {
      String id = title.of(playback.opener());
      if (!earlier.containsKey(playback.sitting())) {
        sittings.add(playback.sitting());
      }
      List<String> ids = earlier.computeIfAbsent(playback.sitting(), key -> new ArrayList<>());
      // A rendition's playlist may pass for an opener, but only ever after its title's.
      if (!id.isEmpty() && !(playback.opener().isPlaylist && extendsAny(id, ids))) {
        known.add(id);
      }
      ids.add(id);
      opened.put(playback.opener(), id);
    }
  }

  Map<SampledRequest, String> titles() {
    Map<SampledRequest, String> titles = new LinkedHashMap<>();
    for (List<SampledRequest> sitting : sittings) {
      Deque<String> open = new ArrayDeque<>();
      for (SampledRequest fetch : sitting) {
        String id = opened.getOrDefault(fetch, "");
        if (known.contains(id)) {
          open.remove(id);
          open.addFirst(id);
          explained.add(fetch);
          titles.put(fetch, id);
        } else if (!explained.contains(fetch)) {
          titleIn(fetch, open).ifPresent(title -> titles.put(fetch, title));
        }
      }
    }
    dropOddEndings(titles);
    return titles;
  }

  private Optional<String> titleIn(SampledRequest fetch, Deque<String> open) {
    String target = fetch.target;
    List<String> held = open.stream().limit(MAX_OPEN_TITLES).filter(target::contains).toList();
    List<String> whole = held.stream().filter(id -> wholeAt(target, id) >= 0).toList();
    List<String> likely = whole.isEmpty() ? held : whole;
    if (!likely.isEmpty()) {
      explained.add(fetch);
    }
    return likely.size() == 1 && !holdsLonger(target, likely.get(0), !whole.isEmpty())
        ? Optional.of(likely.get(0))
        : Optional.empty();
  }

  private boolean holdsLonger(String target, String id, boolean whole) {
    int start = whole ? wholeAt(target, id) : target.indexOf(id);
    int limit = Math.min(target.length(), start + id.length() + MAX_LONGER_BY_CHARS);
    return IntStream.rangeClosed(start + id.length() + 1, limit)
        .filter(end -> !whole || UrlWords.isBoundary(target, end))
        .anyMatch(end -> known.contains(target.substring(start, end)));
  }

  private void dropOddEndings(Map<SampledRequest, String> titles) {
    Map<String, Integer> counts = new HashMap<>();
    titles.forEach(
        (fetch, id) -> {
          counts.merge(fetch.shape, 1, Integer::sum);
          counts.merge(ending(fetch, id), 1, Integer::sum);
        });
    titles
        .entrySet()
        .removeIf(
            tied ->
                !opened.containsKey(tied.getKey())
                    && counts.getOrDefault(ending(tied.getKey(), tied.getValue()), 0)
                        < MIN_SHARE_OF_AN_ENDING * counts.getOrDefault(tied.getKey().shape, 0));
  }

  /** The URL's shape, and the mark that follows the id. */
  private static String ending(SampledRequest fetch, String id) {
    int start = wholeAt(fetch.target, id);
    int end = start + id.length();
    boolean atEnd = end == fetch.target.length();
    return fetch.shape + " " + (start < 0 ? 'w' : atEnd ? '&' : fetch.target.charAt(end));
  }

  private static boolean extendsAny(String id, List<String> earlier) {
    return earlier.subList(Math.max(0, earlier.size() - MAX_OPEN_TITLES), earlier.size()).stream()
        .anyMatch(other -> !other.equals(id) && !other.isEmpty() && wholeAt(id, other) >= 0);
  }

  /** Where the text holds the id between word boundaries; or -1. */
  private static int wholeAt(String text, String id) {
    int at = text.indexOf(id);
    while (at >= 0
        && !(UrlWords.isBoundary(text, at) && UrlWords.isBoundary(text, at + id.length()))) {
      at = text.indexOf(id, at + 1);
    }
    return at;
  }
}
