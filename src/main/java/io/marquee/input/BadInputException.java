package io.marquee.input;

import java.util.Collection;

/**
 * A fault in what a user sent or typed. The message is shown as it is, as a 400 or with exit code
 * 2, so it is one line that names the cause and, where it can, the fix.
 */
public class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MAX_QUOTED_CHARS = 60;
  private static final int MAX_QUOTED_NAMES = 10;
  private static final int MAX_CHOICES = 50;

  public BadInputException(String message) {
    super(message, null, false, false);
  }

  /** For a name that is not among the valid ones, which the message lists. */
  public static BadInputException unknown(String what, String given, Collection<String> choices) {
    String listed = String.join(", ", choices.stream().limit(MAX_CHOICES).toList());
    int unlisted = choices.size() - MAX_CHOICES;
    return new BadInputException(
        "unknown %s %s; choose from %s%s"
            .formatted(
                what, quote(given), listed, unlisted > 0 ? " and " + unlisted + " more" : ""));
  }

  /** Quotes the first few of some names, and counts the rest. */
  public static String quoteSome(Collection<String> names) {
    String first =
        String.join(
            ", ", names.stream().limit(MAX_QUOTED_NAMES).map(BadInputException::quote).toList());
    int rest = names.size() - MAX_QUOTED_NAMES;
    return rest > 0 ? first + " and " + rest + " more" : first;
  }

  /** Quotes a user's text for a message, kept short and on one line. */
  public static String quote(String text) {
    return "'" + OneLine.of(text, '?', MAX_QUOTED_CHARS) + "'";
  }
}
