package io.marquee.input;

/** Makes text from outside safe to show: it can neither break a line nor drive a terminal. */
public final class OneLine {
  private OneLine() {}

  /** With a question mark for each control character, so that the reader sees where one was. */
  public static String of(String text) {
    return of(text, '?', Integer.MAX_VALUE);
  }

  /** With {@code standIn} for each control character; past {@code maxChars} it ends in dots. */
  public static String of(String text, char standIn, int maxChars) {
    StringBuilder line = new StringBuilder();
    int at = 0;
    for (int chars = 0; chars < maxChars && at < text.length(); chars++) {
      int point = text.codePointAt(at);
      line.appendCodePoint(Character.isISOControl(point) ? standIn : point);
      at += Character.charCount(point);
    }
    return line.append(at < text.length() ? "..." : "").toString();
  }
}
