package io.marquee.cli;

import io.marquee.input.BadInputException;
import io.marquee.job.Progress;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One plan, made as a job on a running service. */
final class RemotePlan {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);
  private static final long POLL_MILLIS = 200;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String service;
  private final @Nullable String authorization;
  private String id = "";

  RemotePlan(String url, @Nullable String authorization) {
    this.authorization = authorization;
    service = ServiceUrl.parse(url);
  }

  /** Starts the plan, waits for it, and returns its result as JSON. */
  String run(byte[] request, Progress progress) throws IOException, InterruptedException {
    HttpRequest.Builder post =
        to("/plans")
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(request));
    JsonNode job = parse(send(post));
    id = job.path("id").asString("");
    while (job.path("state").asString("").matches("queued|running")) {
      progress.update(job.path("step").asString("queued"), job.path("progress").asDouble(0));
      Thread.sleep(POLL_MILLIS);
      job = parse(send(to("/jobs/" + id)));
    }
    if (!job.hasNonNull("result")) {
      String why = job.hasNonNull("error") ? job.path("error").asString() : "it was cancelled";
      throw new IOException("the plan did not finish: " + why);
    }
    return job.path("result").toString();
  }

  String summary() throws IOException, InterruptedException {
    return send(to("/plans/" + id + "/summary"));
  }

  String urls() throws IOException, InterruptedException {
    return send(to("/plans/" + id + "/urls"));
  }

  String report() throws IOException, InterruptedException {
    return send(to("/jobs/" + id + "/report"));
  }

  private HttpRequest.Builder to(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(service + path)).timeout(TIMEOUT);
    return authorization == null ? request : request.header("Authorization", authorization);
  }

  private String send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response;
    try {
      response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (ConnectException e) {
      throw new IOException("cannot connect to " + service, e);
    }
    if (response.statusCode() / 100 == 2) {
      return response.body();
    }
    String detail = parse(response.body()).path("detail").asString("no reason given");
    if (response.statusCode() == 401 || response.statusCode() == 403) {
      throw new BadInputException(detail + " (--token, or MARQUEE_TOKEN)");
    }
    if (response.statusCode() == 400) {
      throw new BadInputException(detail);
    }
    throw new IOException(service + " answered " + response.statusCode() + ": " + detail);
  }

  private JsonNode parse(String body) throws IOException {
    try {
      return JsonMapper.shared().readTree(body);
    } catch (JacksonException e) {
      throw new IOException(service + " does not answer as Marquee does", e);
    }
  }
}
