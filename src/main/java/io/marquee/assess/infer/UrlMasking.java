package io.marquee.assess.infer;

import java.util.regex.Pattern;

/** Makes a URL safe to show, and to paste into a ticket. */
public final class UrlMasking {
  private static final Pattern LONG_RUN = Pattern.compile("[\\w+~-]{16,}+");

  private UrlMasking() {}

  /** The path with stars for whatever looks like a signature and is no part of the id. */
  public static String of(String path, String id) {
    return LONG_RUN
        .matcher(path)
        .replaceAll(
            run -> UrlWords.isOpaque(run.group()) ? maskWords(run.group(), id) : run.group());
  }

  private static String maskWords(String run, String id) {
    return UrlWords.WORD
        .matcher(run)
        .replaceAll(
            word ->
                id.contains(word.group()) || UrlWords.isReadable(word.group())
                    ? word.group()
                    : "***");
  }
}
