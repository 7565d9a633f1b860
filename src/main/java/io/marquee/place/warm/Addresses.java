package io.marquee.place.warm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads URLs as leniently as a player does. */
final class Addresses {
  private static final Pattern NEEDS_ESCAPE =
      Pattern.compile("[^A-Za-z0-9._~:/?@!$&'()*+,;=%\\[\\]-]|%(?![0-9A-Fa-f]{2})");
  private static final Pattern AUTHORITY =
      Pattern.compile("^(?:[A-Za-z][A-Za-z0-9+.-]*:)?//[^/?]*");
  private static final HexFormat ESCAPES = HexFormat.of().withPrefix("%").withUpperCase();

  private Addresses() {}

  /** Where {@code reference} leads from {@code base}, without any fragment. */
  static URI resolve(URI base, String reference) throws IOException {
    String text = escape(reference.strip().replaceFirst("(?s)#.*", ""));
    try {
      // URI.resolve predates RFC 3986, and drops the file name in these two cases.
      if (text.isEmpty()) {
        return base;
      }
      return base.resolve(new URI(text.startsWith("?") ? base.getRawPath() + text : text));
    } catch (URISyntaxException e) {
      throw new FetchException(BadInputException.quote(reference) + " is not a URL");
    }
  }

  /** The scheme, host and port, spelt one way. */
  static String origin(URI address) {
    String scheme = String.valueOf(address.getScheme()).toLowerCase(Locale.ROOT);
    String authority = String.valueOf(address.getRawAuthority()).toLowerCase(Locale.ROOT);
    return scheme + "://" + authority.replaceFirst(scheme.equals("https") ? ":443$" : ":80$", "");
  }

  /** The path and query, as a request line gives them. */
  static String target(URI address) {
    String path = address.getRawPath().replaceFirst("^(?:/\\.\\.(?=/|$))+", "");
    String query = address.getRawQuery();
    return (path.isEmpty() ? "/" : path) + (query == null ? "" : "?" + query);
  }

  private static String escape(String text) {
    String escaped =
        NEEDS_ESCAPE.matcher(text).replaceAll(c -> ESCAPES.formatHex(c.group().getBytes(UTF_8)));
    // Brackets belong round an IPv6 address, and may stay in a query, but not in a path.
    Matcher authority = AUTHORITY.matcher(escaped);
    int start = authority.find() ? authority.end() : 0;
    int end = escaped.contains("?") ? escaped.indexOf('?') : escaped.length();
    return escaped.substring(0, start)
        + escaped.substring(start, end).replace("[", "%5B").replace("]", "%5D")
        + escaped.substring(end);
  }
}
