package io.marquee.ingest.request;

import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells the rows that a CDN logs of its own work. The viewer's request has a row besides. */
final class InternalRequests {
  private InternalRequests() {}

  /** Why the row is not a viewer's, or null if it is. */
  static @Nullable String reason(Row row) {
    if (!row.saysWhoAsked()) {
      return null;
    }
    if (row.has(Field.LOG_KIND) && !row.has(Field.VIDEO) && isOtherLog(row.text(Field.LOG_KIND))) {
      return "a log of something other than viewers' requests";
    }
    if (!row.hasUrl()) {
      return null;
    }
    if (row.isFalse(Field.FROM_CLIENT) || row.number(Field.EARLIER_VISITS) > 0) {
      return "a shield's row, for a request from another edge";
    }
    return isInner(row) ? "a request that the CDN made itself" : null;
  }

  private static boolean isInner(Row row) {
    return row.isTrue(Field.SUBREQUEST)
        || row.isTrue(Field.BACKGROUND_FETCH)
        // Cloudflare writes 00 where there is no parent.
        || (row.has(Field.PARENT_REQUEST) && row.number(Field.PARENT_REQUEST) != 0)
        || (row.has(Field.REQUEST_SOURCE) && !isEyeball(row));
  }

  /** Cloudflare's sources also go by number: 0 is unknown, and 1 is an eyeball. */
  private static boolean isEyeball(Row row) {
    long number = row.number(Field.REQUEST_SOURCE);
    return number == 0
        || number == 1
        || row.startsWith(Field.REQUEST_SOURCE, "eyeball")
        || row.startsWith(Field.REQUEST_SOURCE, "unknown");
  }

  /** Front Door's firewall and health probes, and Media CDN's fills, share a stream with access. */
  private static boolean isOtherLog(String kind) {
    String lower = kind.toLowerCase(Locale.ROOT);
    return (lower.startsWith("frontdoor") && !lower.endsWith("accesslog"))
        || lower.equals("webapplicationfirewalllogs")
        || lower.endsWith("/edgecacheorigin");
  }
}
