package io.marquee.ingest.video;

import io.marquee.ingest.text.Bytes;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Removes access tokens and signatures from paths. A <i>named</i> token says what it is, as in
 * {@code /exp=1~hmac=ab/}. A <i>bare</i> one is known only by its form, so the default rules remove
 * it, but an operator's pattern still sees it.
 */
public final class UrlTokens {
  private static final String EQUALS = "(?:=|%3d)";
  private static final String NAME =
      "(?:hdnt[a-z]|[a-z_-]{0,24}token_{0,2}|exp|expires?|st|sig|signature|hmac|auth|secure|jwt"
          + "|auth_?key|validto|(?:ws|tx)secret|x-amz-[a-z-]{1,24})";

  /** A folder with such a name among its name=value pairs. */
  private static final Pattern NAMED_FOLDER =
      Pattern.compile("(?i)(?:^|[&~,])" + NAME + EQUALS + "|^key=[^,]*+,end=");

  private static final Pattern TITLE_BEFORE_PAIRS =
      Pattern.compile("/(?:(?:id|v|vid|video|asset)=)?[^&~,=%]++(?=[&~,])");

  /** The pair that ends a value which holds slashes, as ~hmac does after acl=/vod/a/*. */
  private static final Pattern NEXT_PAIR = Pattern.compile("(?i)[&~][a-z_]{1,24}=");

  private static final Pattern PARAMETER = Pattern.compile("(?i);[a-z_]{1,16}=[^/]*+");
  private static final Pattern NAMED_PAIR =
      Pattern.compile("(?i)[?&](?:md5|policy|hash|" + NAME + ")" + EQUALS);

  private static final String DIGEST = "[\\w+=-]{16,256}+";
  private static final String EXPIRY = "[12]\\d{9}(?:\\d{3})?+";
  private static final Pattern BARE_FOLDER =
      Pattern.compile(
          "%s,%s|%2$s,%1$s|eyJ[\\w-]++\\.[\\w-]++\\.[\\w=-]++".formatted(DIGEST, EXPIRY));
  private static final Pattern OPAQUE = Pattern.compile("(?=.*\\d)[\\w+=.~-]++");
  private static final Set<String> ANNOUNCERS =
      Set.of("token", "sig", "signature", "hmac", "jwt", "ks");

  /**
   * A digest and a time could also be a title and its upload, so they count as a token only where a
   * whole path of its own follows them.
   */
  private static final Pattern LEADING_PAIR =
      Pattern.compile(
          ("/(?:%s/(?:%s|[0-9a-fA-F]{8})|(?:%2$s|20\\d{10})/%1$s)"
                  + "(?=/(?:vod|live|videos|movies|films|shows)/)")
              .formatted("(?=[^/]*\\d)" + DIGEST, EXPIRY));

  private static final int MIN_BARE_CHARS = 16;
  private static final int MAX_TOKEN_CHARS = 4096;
  private static final int MAX_FOLDERS_IN_A_VALUE = 16;

  private UrlTokens() {}

  /** A decoded path without its bare tokens. */
  public static String strip(String path) {
    StringBuilder kept = null;
    int copied = 0;
    int previous = -1;
    for (int start = 0, end; (end = path.indexOf('/', start + 1)) > 0; start = end) {
      int length = end - start - 1;
      if (length >= MIN_BARE_CHARS && length <= MAX_TOKEN_CHARS) {
        int pairEnd = previous <= 0 ? leadingPairEnd(path) : 0;
        int from = pairEnd > 0 ? 0 : bareTokenStart(path, previous, start, end);
        if (from >= copied) {
          kept = (kept == null ? new StringBuilder() : kept).append(path, copied, from);
          copied = Math.max(end, pairEnd);
        }
      }
      previous = start;
    }
    return kept == null ? path : kept.append(path, copied, path.length()).toString();
  }

  /** Whether a URL, or a part of one, has a token in its path or its query. */
  public static boolean areIn(String url) {
    int query = url.indexOf('?');
    String path = url.substring(0, query < 0 ? url.length() : query);
    String rooted = path.substring(Math.max(0, path.indexOf('/')));
    return (query >= 0 && NAMED_PAIR.matcher(url).region(query, url.length()).find())
        || !strip(stripNamed(rooted)).equals(rooted);
  }

  /** A path, encoded or not, without its named tokens. */
  static String stripNamed(String path) {
    if (!mayHoldPairs(path)) {
      return path;
    }
    StringBuilder kept = new StringBuilder(path.length());
    int start = 0;
    for (int end; (end = path.indexOf('/', start + 1)) > 0; start = end) {
      if (NAMED_FOLDER.matcher(path).region(start + 1, end).find()) {
        Matcher title = TITLE_BEFORE_PAIRS.matcher(path).region(start, end);
        kept.append(title.lookingAt() ? title.group() : "");
        end = tokenEnd(path, end);
      } else {
        kept.append(path, start, end);
      }
    }
    // A query lands in the file's name when a player encodes its question mark.
    kept.append(withoutQuery(path.substring(start)));
    return PARAMETER.matcher(kept).replaceAll("");
  }

  /** For an id that a player or a pattern has taken from a URL. */
  static String stripFromId(String id) {
    String path = mayHoldPairs(id) ? withoutQuery(id) : id;
    return path.indexOf('/') < 0 ? path : strip(stripNamed(path));
  }

  private static boolean mayHoldPairs(String text) {
    return text.indexOf('=') >= 0
        || (text.indexOf('%') >= 0 && (text.contains("%3D") || text.contains("%3d")));
  }

  private static String withoutQuery(String text) {
    Matcher pair = NAMED_PAIR.matcher(text);
    if (!pair.find()) {
      return text;
    }
    // Tokens come under many names, so no pair beside a known one is trusted.
    int mark = text.indexOf('?');
    return text.substring(0, mark < 0 ? pair.start() : Math.min(mark, pair.start()));
  }

  /** Where a token ends whose first folder ends here: later, if a value in it is a path. */
  private static int tokenEnd(String path, int firstEnd) {
    int end = firstEnd;
    int at = firstEnd;
    for (int folders = 0;
        folders < MAX_FOLDERS_IN_A_VALUE && path.charAt(end - 1) == '=';
        folders++) {
      int next = path.indexOf('/', at + 1);
      if (next < 0) {
        break;
      }
      if (next == at + 1 || NEXT_PAIR.matcher(path).region(at, next).find()) {
        end = next;
      }
      at = next;
    }
    return end;
  }

  private static int leadingPairEnd(String path) {
    int second = path.indexOf('/', 1);
    int third = path.indexOf('/', second + 1);
    boolean possible =
        third > 0 && (Bytes.isDigit(path.charAt(1)) || Bytes.isDigit(path.charAt(second + 1)));
    Matcher pair = possible ? LEADING_PAIR.matcher(path) : null;
    return pair != null && pair.lookingAt() ? pair.end() : 0;
  }

  /** The slash from which to remove, if the folder after {@code start} is a token; or -1. */
  private static int bareTokenStart(String path, int previous, int start, int end) {
    String folder = path.substring(start + 1, end);
    if ((folder.indexOf(',') > 0 || folder.startsWith("eyJ"))
        && BARE_FOLDER.matcher(folder).matches()) {
      return isAnnounced(path, previous, start) ? previous : start;
    }
    return isAnnounced(path, previous, start) && OPAQUE.matcher(folder).matches() ? previous : -1;
  }

  private static boolean isAnnounced(String path, int previous, int start) {
    return previous >= 0
        && ANNOUNCERS.contains(path.substring(previous + 1, start).toLowerCase(Locale.ROOT));
  }
}
