package io.marquee.place.warm;

import io.marquee.input.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The one host that warming talks to. It is handed paths, never hosts, and follows no redirect by
 * itself, so nothing that a plan or a manifest says can send a request elsewhere. Thread-safe.
 */
public final class Edge {
  /**
   * How hard the edge may be pressed. Either rate may be infinite.
   *
   * @param timeout how long it may stay silent
   */
  public record Limits(double requestsPerSecond, double bytesPerSecond, Duration timeout) {}

  /** A redirect's location, a document's bytes, or neither for media, which is read and dropped. */
  record Fetched(@Nullable String location, byte @Nullable [] document) {}

  /** Ingest ignores this agent, or warming would feed the next forecast. */
  private static final String USER_AGENT = "marquee-warm";

  private static final Pattern HEADER = Pattern.compile("([\\w!#$%&'*+.^`|~-]+):\\s*([ -~]*)");
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int ATTEMPTS = 3;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(500);

  static {
    // Caches key on the Host header, so operators must be able to set it.
    System.setProperty("sun.net.http.allowRestrictedHeaders", "true");
  }

  private final String origin;
  private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final int timeoutMillis;
  private final RateLimiter requests;
  private final RateLimiter bytes;

  /**
   * Names the edge.
   *
   * @param url its scheme, host and port
   * @param headerLines more headers for every request, each as {@code Name: value}
   */
  public Edge(String url, List<String> headerLines, Limits limits) {
    origin = parseOrigin(url);
    headers.put("Accept", "*/*");
    for (String line : headerLines) {
      Matcher header = HEADER.matcher(line);
      if (!header.matches()) {
        throw new BadInputException("a header is written 'Name: value', in ASCII on one line");
      }
      headers.put(header.group(1), header.group(2));
    }
    headers.merge("User-Agent", USER_AGENT, (theirs, ours) -> ours + " " + theirs);
    timeoutMillis = (int) Math.min(Integer.MAX_VALUE, limits.timeout().toMillis());
    requests = new RateLimiter(limits.requestsPerSecond());
    bytes = new RateLimiter(limits.bytesPerSecond());
  }

  URI root() {
    return URI.create(origin + "/");
  }

  /** Whether an address names this edge, itself or by the Host header that it is sent. */
  boolean answersTo(URI address) {
    String named = UrlResolver.origin(address);
    String host = headers.getOrDefault("Host", "");
    return named.equals(origin)
        || named.equals(UrlResolver.origin("http", host))
        || named.equals(UrlResolver.origin("https", host));
  }

  /** Requests a path and query, asking again after a fault that may pass. */
  Fetched get(String target, LongConsumer received) throws IOException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return getOnce(target, received);
      } catch (ConnectException | UnknownHostException e) {
        throw new FetchException("cannot connect to " + origin);
      } catch (IOException e) {
        if (e instanceof FetchException || attempt == ATTEMPTS) {
          throw e;
        }
        Thread.sleep(FIRST_PAUSE.toMillis() * attempt * attempt);
      }
    }
  }

  private Fetched getOnce(String target, LongConsumer received)
      throws IOException, InterruptedException {
    requests.take(1);
    // Unlike HttpClient, this class also times out on a body that stalls.
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(origin + target).toURL().openConnection(Proxy.NO_PROXY);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(timeoutMillis);
    connection.setReadTimeout(timeoutMillis);
    headers.forEach(connection::setRequestProperty);
    int status = connection.getResponseCode();
    if (status == HttpURLConnection.HTTP_OK || status == HttpURLConnection.HTTP_PARTIAL) {
      try (InputStream body = connection.getInputStream()) {
        return "gzip".equalsIgnoreCase(connection.getContentEncoding())
            ? readGzip(body, received)
            : read(body, connection.getContentLengthLong(), received);
      }
    }
    String location = connection.getHeaderField("Location");
    connection.disconnect();
    if (REDIRECTS.contains(status) && location != null) {
      return new Fetched(location, null);
    }
    String fault = "the edge answered " + status;
    throw status >= 500 || status == 429 ? new IOException(fault) : new FetchException(fault);
  }

  /** A cut is caught by gzip's own trailer, since the promised length is of the packed bytes. */
  private Fetched readGzip(InputStream packed, LongConsumer received)
      throws IOException, InterruptedException {
    try (InputStream body = new GZIPInputStream(packed)) {
      return read(body, 0, received);
    }
  }

  private Fetched read(InputStream body, long promised, LongConsumer received)
      throws IOException, InterruptedException {
    byte[] chunk = body.readNBytes(BodyFormat.BYTES_TO_TELL);
    ByteArrayOutputStream document =
        BodyFormat.of(chunk) == BodyFormat.MEDIA ? null : new ByteArrayOutputStream();
    byte[] buffer = Arrays.copyOf(chunk, 1 << 16);
    long total = 0;
    for (int length = chunk.length; length >= 0; length = body.read(buffer)) {
      total += length;
      received.accept(length);
      bytes.take(length);
      if (document != null) {
        document.write(buffer, 0, length);
        if (total > Manifests.MAX_BYTES) {
          throw new FetchException(
              "a manifest or other text is over " + (Manifests.MAX_BYTES >> 20) + " MiB");
        }
      }
    }
    if (total < promised) {
      throw new IOException("the edge sent " + total + " of " + promised + " bytes");
    }
    return new Fetched(null, document == null ? null : document.toByteArray());
  }

  private static String parseOrigin(String url) {
    try {
      URI address = new URI(url.strip());
      String origin = UrlResolver.origin(address);
      if (origin.matches("https?://[^@]+")
          && address.getRawAuthority() != null
          && address.getPort() <= 0xFFFF
          && UrlResolver.target(address).equals("/")) {
        return origin;
      }
    } catch (URISyntaxException e) {
      // Reported below, with the form.
    }
    throw new BadInputException(
        "the edge must be a scheme, a host and perhaps a port, such as http://edge-1:8080, not "
            + BadInputException.quote(url));
  }
}
