package io.marquee.web.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.marquee.config.LogSettings;
import io.marquee.ingest.Mapping;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** What senders ask before they send. */
@RestController
@Tag(name = "Events")
class SenderSetupController {
  private final Mapping mapping;
  private final String fastlyAnswer;

  SenderSetupController(LogSettings settings) {
    this.mapping = settings.mapping();
    this.fastlyAnswer =
        settings.fastlyServices().isEmpty()
            ? "*\n"
            : settings.fastlyServices().stream().map(id -> sha256(id) + "\n").collect(joining());
  }

  @GetMapping("/events")
  @Operation(summary = "Answer a shipper's health check, by GET or HEAD")
  @ApiResponse(
      responseCode = "200",
      content = @Content(mediaType = "text/plain", examples = @ExampleObject("POST events here")))
  ResponseEntity<String> ready() {
    return text("POST events here\n");
  }

  @GetMapping("/events/mapping")
  @Operation(summary = "Show how logs become views here; the send command reads files by it")
  @ApiResponse(
      responseCode = "200",
      content =
          @Content(
              mediaType = "application/json",
              examples =
                  @ExampleObject(
                      """
                      {"patterns":["^/vod/([^/]+)/"],"fields":{"node":"pop_code"},"columns":[],
                       "cmcd":true,"keepHost":false,"viewIdle":"PT10M"}""")))
  Mapping mapping() {
    return mapping;
  }

  @GetMapping("/.well-known/fastly/logging/challenge")
  @Operation(summary = "Tell Fastly which services may log here: each id's SHA-256, or * for any")
  @ApiResponse(
      responseCode = "200",
      content = @Content(mediaType = "text/plain", examples = @ExampleObject("*")))
  ResponseEntity<String> fastlyChallenge() {
    return text(fastlyAnswer);
  }

  private static ResponseEntity<String> text(String body) {
    return ResponseEntity.ok().contentType(MediaType.TEXT_PLAIN).body(body);
  }

  private static String sha256(String id) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(id.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
