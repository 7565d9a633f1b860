package io.marquee.ingest;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.Cmcd;
import io.marquee.ingest.video.Part;
import io.marquee.ingest.video.SegmentFolders;
import io.marquee.ingest.video.Url;
import io.marquee.ingest.video.VideoRules;
import io.marquee.ingest.video.VideoRules.Match;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads a row as an HTTP request: whether it counts, for which video, and from which viewer. */
final class Requests {
  private static final String WARMING_AGENT = "marquee-warm";
  private static final String GET = "GET ";
  private static final int OK = 200;
  private static final int PARTIAL = 206;
  private static final int PROBE_BYTES = 2;

  /** The fields that may give a segment another video or viewer than its URL does. */
  private static final Field[] BESIDE_THE_URL = {
    Field.VIDEO, Field.QUERY, Field.CMCD, Field.CMCD_OBJECT, Field.CONTENT_ID, Field.SESSION
  };

  private final VideoRules rules;
  private final SegmentFolders folders;
  private final Mapping mapping;
  private Cmcd cmcd = Cmcd.NONE;

  Requests(VideoRules rules, SegmentFolders folders, Mapping mapping) {
    this.folders = folders;
    this.rules = rules;
    this.mapping = mapping;
  }

  static boolean hasUrl(Row row) {
    return row.has(Field.URL) || row.has(Field.ENCODED_URL) || row.has(Field.REQUEST);
  }

  /** Why the request shows no demand, whatever it is for; or null. */
  static @Nullable String whyIgnored(Row row) {
    long status = Amounts.plain(row, Field.STATUS);
    if (status >= 0 && status != OK && status != PARTIAL) {
      return "the status is not 200 or 206";
    }
    if (!isGet(row)) {
      return "the method is not GET";
    }
    if (row.startsWith(Field.AGENT, WARMING_AGENT)) {
      return "Marquee's own cache warming";
    }
    return status == PARTIAL && isProbe(row) ? "a player's two-byte probe" : null;
  }

  Match match(Row row) {
    Field field = urlField(row);
    byte[] text = row.source(field);
    int start = row.start(field);
    int end = row.end(field);
    if (field == Field.REQUEST) {
      start += row.startsWith(field, GET) ? GET.length() : 0;
      end = beforeProtocol(text, start, end);
    }
    boolean twice = field == Field.ENCODED_URL;
    boolean urlAlone =
        !row.hasAny(BESIDE_THE_URL) && !(twice && Bytes.find(text, start, end, '%') < end);
    Match match = urlAlone ? folders.find(text, start, end) : null;
    cmcd = Cmcd.NONE;
    if (match == null) {
      match = match(row, Url.of(text, start, end, twice ? 2 : 1));
      if (urlAlone) {
        folders.remember(text, start, end, match);
      }
    }
    return match;
  }

  private Match match(Row row, Url logged) {
    Url url = logged;
    if (mapping.keepHost() && row.has(Field.HOST)) {
      url = new Url(row.text(Field.HOST), url.path(), url.query());
    }
    if (url.query().isEmpty() && row.has(Field.QUERY)) {
      url =
          new Url(
              url.host(),
              url.path(),
              row.text(Field.QUERY).substring(row.startsWith(Field.QUERY, "?") ? 1 : 0));
    }
    cmcd = mapping.cmcd() ? cmcd(row, url) : Cmcd.NONE;
    String type = row.text(Field.CONTENT_TYPE);
    return row.has(Field.VIDEO) ? rules.matchNamed(url, cmcd, type) : rules.match(url, cmcd, type);
  }

  /** A hash of the viewer of the row last matched, or {@link EventBatch#NO_VIEWER}. */
  long viewer(Row row) {
    if (!cmcd.sessionId().isEmpty()) {
      byte[] session = cmcd.sessionId().getBytes(StandardCharsets.UTF_8);
      return Bytes.hash(0, session, 0, session.length) | 1;
    }
    if (!row.has(Field.CLIENT) && !row.has(Field.FORWARDED_FOR)) {
      return EventBatch.NO_VIEWER;
    }
    // Behind load balancers one viewer arrives from several addresses.
    Field address = row.has(Field.FORWARDED_FOR) ? Field.FORWARDED_FOR : Field.CLIENT;
    int end = Bytes.find(row.source(address), row.start(address), row.end(address), ',');
    return row.hash(Field.AGENT, Bytes.hash(0, row.source(address), row.start(address), end)) | 1;
  }

  /** With no viewer to fold by, only the request that starts a playback can count as a view. */
  static boolean startsPlayback(Row row, Part part) {
    if (part == Part.PIECE) {
      return false;
    }
    Field range = row.has(Field.CONTENT_RANGE) ? Field.CONTENT_RANGE : Field.RANGE;
    return !row.has(range) || firstAndLast(row, range).matches("0(-.*)?");
  }

  /** The size of the video, where the response shows it. Bytes sent do not: viewers leave. */
  static long videoSize(Row row, Part part) {
    if (part != Part.FILE && part != Part.UNKNOWN) {
      return Event.UNKNOWN;
    }
    long size = Amounts.plain(row, Field.OBJECT_SIZE);
    if (size <= 0 && row.has(Field.CONTENT_RANGE)) {
      byte[] text = row.source(Field.CONTENT_RANGE);
      int end = row.end(Field.CONTENT_RANGE);
      size =
          Amounts.plain(text, Bytes.find(text, row.start(Field.CONTENT_RANGE), end, '/') + 1, end);
    }
    if (size <= 0 && Amounts.plain(row, Field.STATUS) == OK) {
      size = Amounts.plain(row, Field.CONTENT_LENGTH);
    }
    return size > 0 ? size : Event.UNKNOWN;
  }

  private static boolean isGet(Row row) {
    if (row.has(Field.METHOD)) {
      return row.startsWith(Field.METHOD, "GET") || row.startsWith(Field.METHOD, "get");
    }
    return !row.has(Field.REQUEST)
        || row.startsWith(Field.REQUEST, GET)
        || row.startsWith(Field.REQUEST, "/")
        || row.startsWith(Field.REQUEST, "http")
        || row.has(Field.VIDEO);
  }

  private static boolean isProbe(Row row) {
    long length =
        Amounts.plain(row, row.has(Field.CONTENT_LENGTH) ? Field.CONTENT_LENGTH : Field.BYTES);
    return length == PROBE_BYTES
        || firstAndLast(row, Field.RANGE).equals("0-1")
        || row.startsWith(Field.CONTENT_RANGE, "bytes 0-1/");
  }

  private static String firstAndLast(Row row, Field range) {
    return row.text(range)
        .substring(row.startsWith(range, "bytes=") || row.startsWith(range, "bytes ") ? 6 : 0);
  }

  private static Field urlField(Row row) {
    if (row.has(Field.REQUEST) && (row.startsWith(Field.REQUEST, GET) || !row.has(Field.URL))) {
      return Field.REQUEST;
    }
    return row.has(Field.URL) ? Field.URL : Field.ENCODED_URL;
  }

  /** Where the URL of a request line ends, before any protocol. */
  private static int beforeProtocol(byte[] text, int start, int end) {
    int space = end - 1;
    while (space > start && text[space] != ' ') {
      space--;
    }
    // Traffic Server writes it in lower case.
    boolean protocol =
        Bytes.startsWith(text, space, end, " HTTP/")
            || Bytes.startsWith(text, space, end, " http/");
    return space > start && protocol ? space : end;
  }

  private static Cmcd cmcd(Row row, Url url) {
    Cmcd sent = Cmcd.of(url.query(), row.text(Field.CMCD), row.text(Field.CMCD_OBJECT));
    if (!row.has(Field.CONTENT_ID) && !row.has(Field.SESSION)) {
      return sent;
    }
    return new Cmcd(
        row.has(Field.CONTENT_ID) ? row.text(Field.CONTENT_ID) : sent.contentId(),
        row.has(Field.SESSION) ? row.text(Field.SESSION) : sent.sessionId(),
        sent.objectType());
  }
}
