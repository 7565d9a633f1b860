package io.marquee.assess.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;

/**
 * A place in the URLs of one shape: some neighbouring names of the path, or one value of the query,
 * less some words at either end.
 *
 * @param first the first name, from 0; or -1 to take in the path's leading slash
 * @param key the query's key; empty for a place in the path
 */
record UrlSpan(int first, int last, String key, int wordsOffStart, int wordsOffEnd) {
  private static final int MAX_WORDS_OFF_START = 3;
  private static final int MAX_WORDS_OFF_END = 5;

  static UrlSpan ofName(int index) {
    return new UrlSpan(index, index, "", 0, 0);
  }

  static UrlSpan ofKey(String key) {
    return new UrlSpan(0, 0, key, 0, 0);
  }

  boolean inPath() {
    return key.isEmpty();
  }

  /** This span with each number of words cut from its ends, the longest first. */
  List<UrlSpan> cuts() {
    List<UrlSpan> cuts = new ArrayList<>();
    for (int start = 0; start <= MAX_WORDS_OFF_START; start++) {
      for (int end = 0; end <= MAX_WORDS_OFF_END; end++) {
        cuts.add(new UrlSpan(first, last, key, start, end));
      }
    }
    return cuts;
  }

  UrlSpan startingAt(int name) {
    return new UrlSpan(name, last, key, 0, wordsOffEnd);
  }

  UrlSpan endingWith(UrlSpan later) {
    return new UrlSpan(first, later.last, key, wordsOffStart, later.wordsOffEnd);
  }

  /** The text at this place, or empty text if the URL has none. */
  String of(SampledRequest fetch) {
    String whole = inPath() ? names(fetch.path) : fetch.parameters().getOrDefault(key, "");
    if (wordsOffStart + wordsOffEnd == 0) {
      return whole;
    }
    List<MatchResult> words = fetch.wordsOf(whole);
    if (words.size() <= wordsOffStart + wordsOffEnd) {
      return "";
    }
    return whole.substring(
        wordsOffStart == 0 ? 0 : words.get(wordsOffStart).start(),
        wordsOffEnd == 0 ? whole.length() : endBefore(words));
  }

  /** Only the one mark before the cut goes with it, so that "film (2).mp4" keeps its bracket. */
  private int endBefore(List<MatchResult> words) {
    return Math.max(words.get(words.size() - wordsOffEnd).start() - 1, 0);
  }

  private String names(String path) {
    int start = 0;
    int end = 0;
    for (int name = 0; name <= last; name++) {
      if (end == path.length()) {
        return "";
      }
      start = name == first ? end + 1 : start;
      end = path.indexOf('/', end + 1);
      end = end < 0 ? path.length() : end;
    }
    return path.substring(start, end);
  }
}
