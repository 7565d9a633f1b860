package io.marquee.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.UnavailableException;
import io.marquee.store.DemandQuestion;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/** Carries calls to other replicas, over the port that they serve on. Thread-safe. */
final class Peers {
  static final JsonMapper JSON =
      JsonMapper.builder()
          .registerSubtypes(DemandQuestion.class.getPermittedSubclasses())
          .registerSubtypes(ReplicaQuestion.class.getPermittedSubclasses())
          .build();

  private static final Duration CONNECT_TIME = Duration.ofSeconds(2);

  /** A client whose one thread has died fails every call, and shows it in no other way. */
  private static final long RENEWAL_NANOS = Duration.ofSeconds(30).toNanos();

  private final String scheme;
  private final String secret;
  private final Supplier<HttpClient> newClient;
  private final LongSupplier nanoTime;
  private HttpClient client;
  private @Nullable Long failingSinceNanos;

  Peers(boolean tls, String secret) {
    this(
        tls,
        secret,
        HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .connectTimeout(CONNECT_TIME)
            ::build,
        System::nanoTime);
  }

  Peers(boolean tls, String secret, Supplier<HttpClient> newClient, LongSupplier nanoTime) {
    this.scheme = tls ? "https" : "http";
    this.secret = secret;
    this.newClient = newClient;
    this.nanoTime = nanoTime;
    this.client = newClient.get();
  }

  /** Starts a call. The result waits for its end, and may throw an {@link UnavailableException}. */
  <T> Supplier<T> call(String address, Call call, JavaType answer, Duration timeout) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(scheme + "://" + address + Cluster.CALL_PATH))
            .header(Cluster.SECRET_HEADER, secret)
            .header("Content-Type", "application/json")
            .timeout(timeout)
            .POST(HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(call)))
            .build();
    CompletableFuture<HttpResponse<byte[]>> pending =
        client()
            .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
            .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
            .whenComplete((response, fault) -> noteOutcome(fault == null));
    return () -> JSON.readValue(bodyOf(pending, address), answer);
  }

  private synchronized HttpClient client() {
    if (failingSinceNanos != null && nanoTime.getAsLong() - failingSinceNanos > RENEWAL_NANOS) {
      client = newClient.get();
      failingSinceNanos = null;
    }
    return client;
  }

  private synchronized void noteOutcome(boolean answered) {
    if (answered) {
      failingSinceNanos = null;
    } else if (failingSinceNanos == null) {
      failingSinceNanos = nanoTime.getAsLong();
    }
  }

  private static byte[] bodyOf(CompletableFuture<HttpResponse<byte[]>> pending, String address) {
    HttpResponse<byte[]> response;
    try {
      response = pending.join();
    } catch (CompletionException e) {
      String cause = Objects.requireNonNullElse(e.getCause(), e).getClass().getSimpleName();
      throw new UnavailableException(
          "the replica at %s does not answer (%s)".formatted(address, cause));
    }
    if (response.statusCode() != HttpURLConnection.HTTP_OK) {
      boolean explained =
          response.headers().firstValue("Content-Type").orElse("").startsWith("text/plain");
      throw new UnavailableException(
          "the replica at %s says: %s"
              .formatted(
                  address, explained ? new String(response.body(), UTF_8) : response.statusCode()));
    }
    return response.body();
  }
}
