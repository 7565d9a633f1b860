package io.marquee.ingest.format;

import io.marquee.event.CacheStatus;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out the node, the verdict and the bytes sent, where a log gives them only indirectly. */
final class DerivedFields {
  private static final long SOURCES =
      Field.CACHE_SERVER.bit()
          | Field.CACHE_LOOKUP.bit()
          | Field.CACHE_AT_START.bit()
          | Field.CACHE_DETAIL.bit()
          | Field.SLICE.bit();

  /** Fastly's cache-lhr7300-LHR and cache-lhr7300, and Google's AMS-0a1b, last in its list. */
  private static final Pattern LOCATION =
      Pattern.compile(
          "cache-[\\w-]+-([A-Z]{3})|cache-([a-z]{3})[-\\d][\\w-]*|(?:.*, *)?([A-Za-z]{3})(?:-\\w+)?");

  private static final int MAX_SERVER_BYTES = 128;

  private final SliceBytes slices = new SliceBytes();

  void addTo(Row row) {
    if (!row.hasAny(SOURCES)) {
      return;
    }
    if (!row.has(Field.NODE) && row.has(Field.CACHE_SERVER)) {
      setLocation(row);
    }
    setVerdict(row);
    slices.setBytesSent(row);
  }

  private static void setLocation(Row row) {
    if (row.end(Field.CACHE_SERVER) - row.start(Field.CACHE_SERVER) > MAX_SERVER_BYTES) {
      return;
    }
    Matcher server = LOCATION.matcher(row.text(Field.CACHE_SERVER));
    if (server.matches()) {
      row.set(Field.NODE, server.replaceFirst("$1$2$3").toUpperCase(Locale.ROOT));
    }
  }

  private static void setVerdict(Row row) {
    if (row.startsWith(Field.CACHE_DETAIL, "OriginShieldHit")) {
      row.replace(Field.CACHE, Field.CACHE_DETAIL);
    } else if (row.has(Field.CACHE_AT_START) && row.cacheStatus() == CacheStatus.UNKNOWN) {
      // CloudFront's last word is Error if the viewer left before the end.
      row.replace(Field.CACHE, Field.CACHE_AT_START);
    } else if (!row.has(Field.CACHE) && row.isTrue(Field.CACHE_LOOKUP)) {
      // Google leaves out cacheHit where it is false.
      row.set(Field.CACHE, "MISS");
    }
  }
}
