package io.marquee.ingest.request;

import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.Url;
import java.text.Normalizer;

/** Finds a row's method and URL, whether they have fields of their own or share a request line. */
final class RequestLine {
  private static final String GET = "GET ";

  private RequestLine() {}

  static boolean isGet(Row row) {
    if (row.has(Field.METHOD)) {
      return row.startsWith(Field.METHOD, "GET")
          || tidied(row, Field.METHOD).equalsIgnoreCase("GET");
    }
    return !row.has(Field.REQUEST)
        || row.startsWith(Field.REQUEST, GET)
        || row.is(Field.REQUEST, "GET")
        || row.startsWith(Field.REQUEST, "/")
        || row.startsWith(Field.REQUEST, "http")
        || row.has(Field.VIDEO);
  }

  /** A field without the padding and full-width letters that editing by hand may have left. */
  private static String tidied(Row row, Field field) {
    return Normalizer.normalize(row.text(field), Normalizer.Form.NFKC).strip();
  }

  static Field urlField(Row row) {
    // Fastly's older formats give the method alone as the request.
    boolean noOther = !row.has(Field.URL) && !row.has(Field.ENCODED_URL);
    if (row.has(Field.REQUEST) && (row.startsWith(Field.REQUEST, GET) || noOther)) {
      return Field.REQUEST;
    }
    return row.has(Field.URL) ? Field.URL : Field.ENCODED_URL;
  }

  static int urlStart(Row row, Field field) {
    boolean afterMethod = field == Field.REQUEST && row.startsWith(field, GET);
    return row.start(field) + (afterMethod ? GET.length() : 0);
  }

  static int urlEnd(Row row, Field field) {
    return field == Field.REQUEST
        ? beforeProtocol(row.source(field), urlStart(row, field), row.end(field))
        : row.end(field);
  }

  /** The URL, with the host and the query that the row may hold in fields of their own. */
  static Url url(Row row) {
    Field field = urlField(row);
    int layers = field == Field.ENCODED_URL ? 2 : 1;
    Url url = Url.of(row.source(field), urlStart(row, field), urlEnd(row, field), layers);
    if (row.has(Field.HOST)) {
      url = new Url(row.text(Field.HOST), url.path(), url.query());
    }
    if (url.query().isEmpty() && row.has(Field.QUERY)) {
      String query = row.text(Field.QUERY).substring(row.startsWith(Field.QUERY, "?") ? 1 : 0);
      url = new Url(url.host(), url.path(), query);
    }
    return url;
  }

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
}
