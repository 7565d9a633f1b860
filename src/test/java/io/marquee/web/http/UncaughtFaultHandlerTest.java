package io.marquee.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.web.sender.Reply;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class UncaughtFaultHandlerTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

  private final MockServerWebExchange exchange =
      MockServerWebExchange.from(MockServerHttpRequest.get("/top?token=s3cret"));

  @Test
  void aBugIsAProblemThatPointsToTheLogAndQuotesNothing() {
    assertThat(answerTo(new IllegalStateException("s3cret")))
        .isEqualTo(
            JsonMapper.shared()
                .readTree(
                    """
                    {"title":"Internal Server Error","status":500,"instance":"/top",
                     "detail":"the request failed; the service's log has the cause, under %1$s",
                     "timestamp":"2026-01-01T00:00:00Z","path":"/top","requestId":"%1$s",
                     "error":"Internal Server Error"}"""
                        .formatted(exchange.getRequest().getId())));
    assertThat(exchange.getResponse().getHeaders().getContentType())
        .isEqualTo(MediaType.APPLICATION_PROBLEM_JSON);
  }

  @Test
  void aFaultWithAStatusKeepsIt() {
    JsonNode problem = answerTo(new ResponseStatusException(HttpStatus.BAD_REQUEST, "no host"));
    assertThat(exchange.getResponse().getStatusCode()).isEqualTo(HttpStatus.BAD_REQUEST);
    assertThat(problem.get("detail").asString()).isEqualTo("no host");
  }

  @Test
  void aRefusalKeepsItsEmptyAndZeroMembers() {
    Map<String, Object> details = Map.of("rejected", 0, "errors", List.of());
    Reply reply = Reply.refusal(exchange.getRequest(), HttpStatus.BAD_REQUEST, "no", details, 0);
    assertThat(JsonMapper.shared().readTree(reply.body()).propertyNames())
        .containsExactlyInAnyOrder("title", "status", "detail", "instance", "rejected", "errors");
  }

  private JsonNode answerTo(Throwable fault) {
    new UncaughtFaultHandler(Clock.fixed(NOW, ZoneOffset.UTC)).handle(exchange, fault).block();
    return JsonMapper.shared().readTree(exchange.getResponse().getBodyAsString().block());
  }
}
