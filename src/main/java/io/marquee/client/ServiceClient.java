package io.marquee.client;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Calls one service, once for each call: it neither retries nor follows a redirect. Thread-safe.
 *
 * <p>It is built on the JDK's older client, which starts in a fraction of the time that {@code
 * java.net.http} takes.
 */
public final class ServiceClient {
  /** Reads a body that may be long. */
  public interface BodyReader<T> {
    T read(InputStream body, String etag) throws IOException;
  }

  private static final int TIMEOUT_MILLIS = 60_000;

  private final String url;
  private final @Nullable String authorization;

  /** Paths are appended to {@code url}. */
  public ServiceClient(String url, @Nullable String authorization) {
    this.url = url;
    this.authorization = authorization;
  }

  public String url() {
    return url;
  }

  public Answer get(String path) throws IOException {
    return Answer.read(open(path, Map.of()));
  }

  public Answer post(String path, Map<String, String> headers, byte[] body) throws IOException {
    HttpURLConnection connection = open(path, headers);
    connection.setDoOutput(true);
    connection.setFixedLengthStreamingMode(body.length);
    try (OutputStream out = connection.getOutputStream()) {
      out.write(body);
    }
    return Answer.read(connection);
  }

  /** Gets a body, compressed, unless it still has this tag. Any other status is an exception. */
  public <T> Optional<T> getIfChanged(String path, String etag, BodyReader<T> reader)
      throws IOException {
    HttpURLConnection connection = open(path, Map.of("Accept-Encoding", "gzip"));
    if (!etag.isEmpty()) {
      connection.setRequestProperty("If-None-Match", etag);
    }
    if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
      Answer answer = Answer.read(connection);
      if (answer.status() == HttpURLConnection.HTTP_NOT_MODIFIED) {
        return Optional.empty();
      }
      throw new IOException(answer.describe(url));
    }
    try (InputStream sent = connection.getInputStream();
        InputStream body =
            "gzip".equals(connection.getContentEncoding()) ? new GZIPInputStream(sent) : sent) {
      return Optional.of(
          reader.read(body, Objects.requireNonNullElse(connection.getHeaderField("ETag"), "")));
    }
  }

  private HttpURLConnection open(String path, Map<String, String> headers) throws IOException {
    var connection = (HttpURLConnection) URI.create(url + path).toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", "application/json");
    if (authorization != null) {
      connection.setRequestProperty("Authorization", authorization);
    }
    headers.forEach(connection::setRequestProperty);
    return connection;
  }
}
