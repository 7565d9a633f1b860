package io.marquee.web.sender;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.Map;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.json.ProblemDetailJacksonMixin;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import tools.jackson.databind.json.JsonMapper;

/** A whole answer, ready to be written. */
public record Reply(HttpStatus status, MediaType type, byte[] body) {
  private static final JsonMapper JSON =
      JsonMapper.builder().addMixIn(ProblemDetail.class, ProblemDetailJacksonMixin.class).build();

  public static Reply json(HttpStatus status, MediaType type, Object answer) {
    String json = JSON.writeValueAsString(answer) + "\n";
    return new Reply(status, type, json.getBytes(UTF_8));
  }

  /** A refusal in the form that its sender reads: OTLP's, Firehose's, or a problem detail. */
  public static Reply refusal(
      ServerHttpRequest request,
      HttpStatus status,
      String message,
      Map<String, Object> details,
      long nowMillis) {
    if (Otlp.isExport(request)) {
      return Otlp.refusal(request, status, message);
    }
    String id = Firehose.requestId(request);
    if (id != null) {
      return json(
          status,
          MediaType.APPLICATION_JSON,
          Map.of("requestId", id, "timestamp", nowMillis, "errorMessage", message));
    }
    ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, message);
    // Two slashes would start a host.
    problem.setInstance(URI.create(request.getPath().value().replaceFirst("^//+", "/")));
    details.forEach(problem::setProperty);
    return json(status, MediaType.APPLICATION_PROBLEM_JSON, problem);
  }

  /** Sets the response's status and headers, and returns the body to write. */
  public DataBuffer begin(ServerHttpResponse response) {
    response.setStatusCode(status);
    response.getHeaders().setContentType(type);
    response.getHeaders().setContentLength(body.length);
    return response.bufferFactory().wrap(body);
  }
}
