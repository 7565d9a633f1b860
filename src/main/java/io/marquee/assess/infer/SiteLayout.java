package io.marquee.assess.infer;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One of a site's layouts, as the evidence shows it.
 *
 * @param titles the title of each request that could be tied to one
 * @param tokens where the openers hold something that differs for every viewer
 */
record SiteLayout(
    List<Playback> playbacks, Map<SampledRequest, String> titles, List<UrlSpan> tokens) {
  /** Viewers behind one address make a few requests look misread, whatever the rules. */
  private static final double TOLERANCE = 0.01;

  /** Whether the settings in force split these titles, merge them, or put tokens in their ids. */
  boolean isMisread() {
    return isSplit() || isMerged() || holdsTokens();
  }

  private boolean isSplit() {
    Map<String, String> firstIds = new HashMap<>();
    long strays = 0;
    for (Map.Entry<SampledRequest, String> tied : titles.entrySet()) {
      SampledRequest fetch = tied.getKey();
      String first = firstIds.putIfAbsent(fetch.viewer + " " + tied.getValue(), fetch.givenId);
      strays += fetch.givenId.isEmpty() || (first != null && !first.equals(fetch.givenId)) ? 1 : 0;
    }
    return strays > TOLERANCE * titles.size();
  }

  private boolean isMerged() {
    Map<String, Set<String>> byGivenId = new HashMap<>();
    for (Playback playback : playbacks) {
      SampledRequest opener = playback.opener();
      if (titles.containsKey(opener)) {
        byGivenId.computeIfAbsent(opener.givenId, id -> new HashSet<>()).add(titles.get(opener));
      }
    }
    int found = byGivenId.values().stream().mapToInt(Set::size).sum();
    return found - byGivenId.size() > TOLERANCE * found;
  }

  private boolean holdsTokens() {
    List<SampledRequest> openers = playbacks.stream().map(Playback::opener).toList();
    long given = openers.stream().map(opener -> opener.givenId).distinct().count();
    if (given <= openers.stream().map(titles::get).distinct().count()) {
      return false;
    }
    return tokens.stream()
        .anyMatch(
            token ->
                2 * openers.stream().filter(each -> each.givenId.contains(token.of(each))).count()
                    > openers.size());
  }
}
