package io.marquee.assess.infer;

import java.util.List;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The words of a URL, and what their looks suggest. */
final class UrlWords {
  static final String UUID = "[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";

  /** A run of letters and digits. A UUID is one word, or its short parts would pass for ids. */
  static final Pattern WORD = Pattern.compile(UUID + "|[\\p{L}\\p{N}]++");

  private static final Pattern OPAQUE = Pattern.compile("(?=.*\\d)[\\w+=.~,-]{16,}+");
  private static final Pattern READABLE_WORD = Pattern.compile("\\p{L}++\\d{0,4}+|\\d{1,4}+");
  private static final int LONGEST_READABLE_WORD = 15;

  private UrlWords() {}

  static List<MatchResult> of(String text) {
    return WORD.matcher(text).results().toList();
  }

  /** Whether the text is words and small numbers, as a person would name something. */
  static boolean isReadable(String text) {
    return of(text).stream()
        .map(MatchResult::group)
        .allMatch(
            word ->
                word.length() <= LONGEST_READABLE_WORD && READABLE_WORD.matcher(word).matches());
  }

  /** Whether the text looks like a hash or a signature. */
  static boolean isOpaque(String text) {
    return OPAQUE.matcher(text).matches() && !isReadable(text);
  }

  /** Whether no word goes on across this place in the text. */
  static boolean isBoundary(String text, int at) {
    return at == 0
        || at == text.length()
        || !Character.isLetterOrDigit(text.charAt(at - 1))
        || !Character.isLetterOrDigit(text.charAt(at));
  }
}
