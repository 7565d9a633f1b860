package io.marquee.cli;

import io.marquee.client.Answer;
import io.marquee.client.ServiceClient;
import io.marquee.client.UnexpectedAnswerException;
import io.marquee.input.BadInputException;
import io.marquee.job.Progress;
import java.io.IOException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One plan, made as a job on a running service. */
final class RemotePlan {
  /** Longer than the service's own limit on an answer, so that its reason is heard. */
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private static final long POLL_MILLIS = 200;

  private final ServiceClient service;
  private String id = "";

  RemotePlan(String url, @Nullable String authorization) {
    service = new ServiceClient(ServiceUrl.parse(url), authorization, TIMEOUT);
  }

  /** Starts the plan, waits for it, and returns its result as JSON. */
  String run(byte[] request, Progress progress) throws IOException, InterruptedException {
    JsonNode job = start(request);
    id = job.path("id").asString("");
    while (job.path("state").asString("").matches("queued|running")) {
      progress.update(job.path("step").asString("queued"), job.path("progress").asDouble(0));
      Thread.sleep(POLL_MILLIS);
      job = parse(service.getText("/jobs/" + id));
    }
    if (!job.hasNonNull("result")) {
      String why = job.hasNonNull("error") ? job.path("error").asString() : "it was cancelled";
      throw new IOException("the plan did not finish: " + why);
    }
    return job.path("result").toString();
  }

  String summary() throws IOException {
    return service.getText("/plans/" + id + "/summary");
  }

  String urls() throws IOException {
    return service.getText("/plans/" + id + "/urls");
  }

  String report() throws IOException {
    return service.getText("/jobs/" + id + "/report");
  }

  private JsonNode start(byte[] request) throws IOException {
    Answer answer;
    try {
      answer = service.post("/plans", Map.of("Content-Type", "application/json"), request);
    } catch (ConnectException | UnknownHostException e) {
      throw new IOException("cannot connect to " + service.url(), e);
    }
    if (answer.refusesToken()) {
      throw new BadInputException(
          "%s refused the token (%d); a plan needs one from marquee.auth.admin-token (--token, or MARQUEE_TOKEN)"
              .formatted(service.url(), answer.status()));
    }
    if (answer.status() == HttpURLConnection.HTTP_BAD_REQUEST) {
      throw new BadInputException(answer.body().path("detail").asString("no reason given"));
    }
    if (answer.status() / 100 != 2) {
      throw new UnexpectedAnswerException(answer, service.url());
    }
    if (!answer.body().has("id")) {
      throw new IOException(service.url() + " does not answer as Marquee does");
    }
    return answer.body();
  }

  private JsonNode parse(String body) throws IOException {
    try {
      return JsonMapper.shared().readTree(body);
    } catch (JacksonException e) {
      throw new IOException(service.url() + " does not answer as Marquee does", e);
    }
  }
}
