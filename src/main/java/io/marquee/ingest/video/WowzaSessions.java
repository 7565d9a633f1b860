package io.marquee.ingest.video;

import io.marquee.ingest.text.Bytes;
import java.util.regex.Pattern;

/**
 * Wowza writes a session's number into each file's name, as in {@code media_w1815360229_7.ts}.
 *
 * <p>There are two rules. {@link #find} looks in any name, where four digits may be a rendition's
 * width; stored keys depend on it, so it can never change. {@link #strip} looks only in Wowza's own
 * names, so it takes four digits too, and a token that follows them.
 */
public final class WowzaSessions {
  private static final int MARK_BYTES = "_w".length();
  private static final int LEAST_DIGITS_IN_ANY_NAME = 5;
  private static final Pattern SESSION_AND_TOKEN =
      Pattern.compile("_w\\d{4,}+(?:_tk[\\w=-]*?(?=_\\d+\\.\\w+$|\\.\\w+$))?");

  private WowzaSessions() {}

  /** The path as a cache should key it, to share an object among sessions. */
  public static String strip(String path) {
    boolean wowza = path.contains("/media_w") || path.contains("/chunklist_w");
    return wowza ? SESSION_AND_TOKEN.matcher(path).replaceFirst("") : path;
  }

  /** Where a session starts in a file's name, or {@code end}. */
  static int find(byte[] name, int start, int end) {
    for (int at = start; at + MARK_BYTES + LEAST_DIGITS_IN_ANY_NAME < end; at++) {
      if (name[at] == '_'
          && name[at + 1] == 'w'
          && skip(name, at, end) - at - MARK_BYTES >= LEAST_DIGITS_IN_ANY_NAME) {
        return at;
      }
    }
    return end;
  }

  /** Where the session that starts here ends. */
  static int skip(byte[] name, int session, int end) {
    return Bytes.skipDigits(name, session + MARK_BYTES, end);
  }
}
