package io.marquee.ingest.value;

import io.marquee.input.BadInputException;
import java.util.regex.Pattern;

/** Quotes a wrong value for a fault. Where columns have slipped, it may be any cell of the row. */
public final class Excerpts {
  private static final int MAX_SEARCHED_CHARS = 256;

  /** A URL or part of one, credentials, a long word that is not a number, or an address. */
  private static final Pattern PRIVATE =
      Pattern.compile(
          "(?i)^/|://|[?&=%~]|^(bearer|basic) |(?=\\d*+[a-df-z_])\\w{12}|[0-9a-f]{24}"
              + "|(?<![\\d.])(\\d{1,3}\\.){3}\\d{1,3}(?![\\d.])|::|([0-9a-f]{1,4}:){7}");

  private Excerpts() {}

  public static String of(String value) {
    String shown = value.substring(0, Math.min(value.length(), MAX_SEARCHED_CHARS));
    return PRIVATE.matcher(shown).find()
        ? "(not shown, as it may hold a token or an address)"
        : BadInputException.quote(value);
  }
}
