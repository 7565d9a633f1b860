package io.marquee.web.access;

import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;

/**
 * Recognises writes that another site's page has made a browser send. Such a page can reach a
 * service on loopback, and borrow the Basic credentials that the browser remembers.
 */
final class CrossSite {
  private static final Pattern LOOPBACK_ORIGIN =
      Pattern.compile("https?://(localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?");

  private CrossSite() {}

  /**
   * Programs send neither of the headers that this goes by.
   *
   * @param loopbackOnly whether the service's own pages can only be on loopback. That stops a site
   *     which points its own name at 127.0.0.1, and so looks like the same origin.
   */
  static boolean isWrite(ServerHttpRequest request, boolean loopbackOnly) {
    if (Role.isReading(request)) {
      return false;
    }
    HttpHeaders headers = request.getHeaders();
    String origin = headers.getFirst(HttpHeaders.ORIGIN);
    if (origin != null && loopbackOnly && !LOOPBACK_ORIGIN.matcher(origin).matches()) {
      return true;
    }
    String site = headers.getFirst("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    return origin != null && !origin.endsWith("://" + headers.getFirst(HttpHeaders.HOST));
  }
}
