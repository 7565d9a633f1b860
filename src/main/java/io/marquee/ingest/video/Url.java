package io.marquee.ingest.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/**
 * A URL as a log has it, taken apart.
 *
 * @param host empty unless the URL is absolute
 * @param path decoded, with a leading slash, and without named access tokens
 * @param query as it was logged; may be empty
 */
public record Url(String host, String path, String query) {
  private static final int MAX_SCHEME_BYTES = 8;

  /** {@code layers} is how many times the path has been percent-encoded. */
  public static Url of(byte[] text, int start, int end, int layers) {
    int pathEnd = Bytes.findEither(text, start, end, '?', '#');
    int pathStart = start;
    String host = "";
    if (start < end && text[start] != '/') {
      int colon = Bytes.find(text, start, Math.min(pathEnd, start + MAX_SCHEME_BYTES), ':');
      if (Bytes.startsWith(text, colon, pathEnd, "://")) {
        pathStart = Bytes.find(text, colon + 3, pathEnd, '/');
        host = new String(text, colon + 3, pathStart - colon - 3, ISO_8859_1);
        host = host.substring(host.lastIndexOf('@') + 1);
      }
    }
    String query = pathEnd < end ? new String(text, pathEnd + 1, end - pathEnd - 1, UTF_8) : "";
    return new Url(host, clean(decodePath(text, pathStart, pathEnd, layers)), query);
  }

  /** The path without bare tokens either, which is the same for every viewer of an object. */
  public String pathWithoutTokens() {
    return UrlTokens.strip(path);
  }

  /** The query as patterns see it. */
  public String decodedQuery() {
    return decode(query);
  }

  /** Undoes percent-encoding, and the \xHH of text logs. A plus stays a plus. */
  static String decode(String encoded) {
    if (encoded.indexOf('%') < 0 && encoded.indexOf('\\') < 0) {
      return encoded;
    }
    byte[] text = encoded.getBytes(UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream(text.length);
    for (int at = 0; at < text.length; at++) {
      int digits = at + (text[at] == '%' ? 1 : 2);
      if ((text[at] == '%' || Bytes.startsWith(text, at, text.length, "\\x"))
          && digits + 1 < text.length
          && HexFormat.isHexDigit(text[digits])
          && HexFormat.isHexDigit(text[digits + 1])) {
        out.write(
            HexFormat.fromHexDigit(text[digits]) * 16 + HexFormat.fromHexDigit(text[digits + 1]));
        at = digits + 1;
      } else {
        out.write(text[at]);
      }
    }
    String decoded = out.toString(UTF_8);
    // Bytes that are not UTF-8 stay encoded, so that different URLs stay different.
    return decoded.indexOf('\ufffd') < 0 ? decoded : encoded;
  }

  private static String decodePath(byte[] text, int start, int end, int layers) {
    String path = Utf8.decode(text, start, end);
    for (int layer = 0; layer < layers; layer++) {
      // A token may hold encoded slashes, so its end is plainest before they are decoded.
      path = decode(UrlTokens.stripNamed(rooted(path)));
    }
    return path;
  }

  private static String clean(String path) {
    String clean = UrlTokens.stripNamed(rooted(path));
    return clean.contains("//") ? clean.replaceAll("//++", "/") : clean;
  }

  private static String rooted(String path) {
    return path.startsWith("/") ? path : "/" + path;
  }
}
