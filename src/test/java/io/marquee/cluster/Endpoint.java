package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Eventually;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A replica's API, for a caller that expects it to be away at times. */
record Endpoint(String url) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The status is {@link #NONE} if the connection failed. */
  record Reply(int status, String body) {
    static final int NONE = 0;

    JsonNode json() {
      return JsonMapper.shared().readTree(body);
    }

    boolean isFull() {
      return status == 200 && !json().has("partial");
    }
  }

  Reply get(String path) {
    return send(request(path));
  }

  Reply post(String path, String key, String body) {
    return send(
        request(path)
            .header("Idempotency-Key", key)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  JsonNode fullAnswer(String path) {
    AtomicReference<Reply> reply = new AtomicReference<>();
    Eventually.passes(
        () -> {
          reply.set(get(path));
          assertThat(reply.get()).matches(Reply::isFull);
        });
    return reply.get().json();
  }

  /** The value of the first series that starts so. */
  double metric(String series) {
    String line =
        get("/actuator/prometheus")
            .body()
            .lines()
            .filter(each -> each.startsWith(series))
            .findFirst()
            .orElse(" NaN");
    return Double.parseDouble(line.substring(line.lastIndexOf(' ')));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url + path))
        .timeout(Duration.ofMinutes(2))
        .header("Authorization", "Bearer " + Replicas.TOKEN);
  }

  private static Reply send(HttpRequest.Builder request) {
    try {
      HttpResponse<String> response =
          CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.body());
    } catch (IOException away) {
      return new Reply(Reply.NONE, away.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
