package io.marquee.ingest.request;

import io.marquee.event.EventBatch;
import io.marquee.ingest.title.UrlDigest;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps tokens that no rule knows out of the manifests' URLs that are stored. A URL with an opaque
 * part that is not in its video's id goes as a {@link UrlDigest}, until three clients have used it.
 */
final class ManifestUrls {
  private static final Pattern WORD = Pattern.compile("[A-Za-z0-9]{8,}+");
  private static final int LONGEST_PLAIN_WORD = 19;
  private static final int SLOTS = 1 << 14;

  /** A URL's hash, and the first two clients that used it. */
  private record Use(long url, long first, long second) {}

  /** Threads share this without a lock: entries are immutable, and a lost one only delays a URL. */
  private static final Use[] USES = new Use[SLOTS];

  private ManifestUrls() {}

  /** {@code video} is the one that the URL gives. */
  static String toStore(String url, long urlHash, String video, long client) {
    return !hasOpaquePart(url, video) || isShared(urlHash, client) ? url : UrlDigest.of(url);
  }

  private static boolean hasOpaquePart(String url, String video) {
    for (Matcher words = WORD.matcher(url); words.find(); ) {
      String word = words.group();
      boolean opaque =
          word.length() > LONGEST_PLAIN_WORD || word.chars().anyMatch(Character::isDigit);
      if (opaque && !video.contains(word)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isShared(long url, long client) {
    int slot = (int) HashCommon.mix(url) & (SLOTS - 1);
    Use use = USES[slot];
    if (use == null || use.url() != url) {
      USES[slot] = new Use(url, client, EventBatch.NO_VIEWER);
      return false;
    }
    if (use.second() == EventBatch.NO_VIEWER && client != use.first()) {
      USES[slot] = new Use(url, use.first(), client);
      return false;
    }
    return client != use.first() && client != use.second();
  }
}
