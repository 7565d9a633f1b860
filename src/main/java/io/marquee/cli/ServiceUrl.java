package io.marquee.cli;

import io.marquee.input.BadInputException;
import java.net.URI;
import java.net.URISyntaxException;

/** Reads the {@code --url} of a running service. */
final class ServiceUrl {
  private ServiceUrl() {}

  /** The address that the service's paths are appended to. Without a scheme, it is plain HTTP. */
  static String parse(String url) {
    String text = url.strip().replaceFirst("/+$", "");
    String base = url.contains("://") ? text : "http://" + text;
    try {
      URI parsed = new URI(base);
      if (base.matches("(?i)https?://.+")
          && parsed.getHost() != null
          && parsed.getPort() <= 0xFFFF
          && parsed.getQuery() == null
          && parsed.getFragment() == null) {
        return base;
      }
    } catch (URISyntaxException e) {
      // Reported below, with the form.
    }
    throw new BadInputException(
        "--url must be the service's address, such as http://localhost:8080, not "
            + BadInputException.quote(url));
  }

  /** The same for a sender, whose {@code url} may name the route of events itself. */
  static String ofSender(String url) {
    String base = parse(url);
    return URI.create(base).getRawPath().endsWith("/events")
        ? base.replaceFirst("/events$", "")
        : base;
  }
}
