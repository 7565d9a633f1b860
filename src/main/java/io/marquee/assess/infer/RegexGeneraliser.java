package io.marquee.assess.infer;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Short regular expressions that fit some texts and others like them, in both RE2 and Java. */
final class RegexGeneraliser {
  static final String ANY_NAME = "[^/]+";

  private static final int MAX_LISTED = 8;
  private static final Pattern SPECIAL = Pattern.compile("[\\\\.+*?()|\\[\\]{}^$]");
  static final Pattern TYPE = Pattern.compile("[a-zA-Z][a-zA-Z0-9]{0,4}");
  private static final Pattern DIGITS = Pattern.compile("\\d++");
  private static final Pattern UUID = Pattern.compile(UrlWords.UUID);

  private RegexGeneraliser() {}

  static String literal(String text) {
    return SPECIAL.matcher(text).replaceAll("\\\\$0");
  }

  /** The text with each word as one letter. Texts that have the same outline line up by word. */
  static String outline(String text) {
    return UrlWords.WORD.matcher(text).replaceAll("w");
  }

  /**
   * For texts of one outline, word by word.
   *
   * @param listNumbers whether to list a few numbers, rather than allow any
   * @param glued whether the texts follow a title with no mark between, so that width matters
   */
  static String ofTexts(Collection<String> texts, boolean listNumbers, boolean glued) {
    String first = texts.iterator().next();
    List<MatchResult> words = UrlWords.of(first);
    List<Set<String>> columns = words.stream().<Set<String>>map(word -> new TreeSet<>()).toList();
    for (String text : texts) {
      List<MatchResult> others = UrlWords.of(text);
      for (int i = 0; i < words.size(); i++) {
        columns.get(i).add(others.get(i).group());
      }
    }
    StringBuilder regex = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < words.size(); i++) {
      regex.append(literal(first.substring(copied, words.get(i).start())));
      copied = words.get(i).end();
      boolean isType =
          first.startsWith(".", words.get(i).start() - 1)
              && TYPE.matcher(words.get(i).group()).matches();
      regex.append(
          isType && columns.get(i).size() == 1
              ? words.get(i).group()
              : ofWords(columns.get(i), listNumbers, glued && words.get(i).start() == 0));
    }
    return regex.append(literal(first.substring(copied))).toString();
  }

  static String oneOf(Collection<String> words) {
    return words.size() == 1 ? words.iterator().next() : "(?:" + String.join("|", words) + ")";
  }

  private static String ofWords(Set<String> words, boolean listNumbers, boolean glued) {
    if (words.stream().allMatch(word -> UUID.matcher(word).matches())) {
      return "[0-9a-fA-F-]{36}";
    }
    boolean readable = words.stream().noneMatch(UrlWords::isOpaque);
    if (listNumbers && readable && words.size() <= MAX_LISTED) {
      return oneOf(words);
    }
    Set<Integer> widths = words.stream().map(String::length).collect(Collectors.toSet());
    if (glued && widths.size() == 1 && words.stream().allMatch(DIGITS.asMatchPredicate())) {
      return "\\d{" + widths.iterator().next() + "}";
    }
    Set<String> forms = new TreeSet<>();
    words.forEach(word -> forms.add(DIGITS.matcher(word).replaceAll("\\\\d+")));
    boolean few = forms.size() <= MAX_LISTED && forms.stream().allMatch(RegexGeneraliser::isPlain);
    return readable && few ? oneOf(forms) : "[a-zA-Z0-9]+";
  }

  /** Many numbers in one word make it a code, of which the sample shows only some forms. */
  private static boolean isPlain(String form) {
    return form.chars().filter(character -> character == '+').count() <= 2;
  }
}
