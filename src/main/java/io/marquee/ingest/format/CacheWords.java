package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.marquee.event.CacheStatus;
import io.marquee.ingest.text.Bytes;
import java.util.Locale;
import java.util.Set;

/** Each edge's words for a hit and a miss. Requests that pass the cache by are neither. */
public final class CacheWords {
  private static final Set<String> HITS =
      Set.of(
          "1",
          "true",
          "hit",
          "stale",
          "updating",
          "revalidated",
          "refreshhit",
          "stream_hit",
          "tcp_refresh_unmodified",
          "tcp_refresh_fail_old");
  private static final Set<String> MISSES =
      Set.of(
          "0",
          "false",
          "miss",
          "expired",
          "hitmiss",
          "originshieldhit",
          "tcp_swapfail",
          "tcp_client_refresh",
          "tcp_refresh_modified");

  private CacheWords() {}

  public static CacheStatus status(byte[] text, int start, int end) {
    if (end - start == 3 && Bytes.startsWith(text, start, end, "HIT")) {
      return CacheStatus.HIT;
    }
    if (end - start == 4 && Bytes.startsWith(text, start, end, "MISS")) {
      return CacheStatus.MISS;
    }
    String all = new String(text, start, end - start, ISO_8859_1).toLowerCase(Locale.ROOT);
    // An X-Cache header lists the tiers, with the edge last.
    return status(all.substring(all.lastIndexOf(',') + 1).strip());
  }

  static boolean isKnown(byte[] text, int start, int end) {
    return status(text, start, end) != CacheStatus.UNKNOWN;
  }

  private static CacheStatus status(String word) {
    if (HITS.contains(word) || isVariantOf("hit", word)) {
      return CacheStatus.HIT;
    }
    return MISSES.contains(word) || isVariantOf("miss", word)
        ? CacheStatus.MISS
        : CacheStatus.UNKNOWN;
  }

  /** As Fastly's HIT-CLUSTER, Squid's TCP_MEM_HIT and "Hit from cloudfront" are of a hit. */
  private static boolean isVariantOf(String plain, String word) {
    if (word.startsWith("tcp_")) {
      return word.contains(plain);
    }
    return word.startsWith(plain)
        && word.length() > plain.length()
        && !Character.isLetter(word.charAt(plain.length()))
        && !word.contains("pass");
  }
}
