package io.marquee.web.events;

import static org.springframework.web.bind.annotation.RequestMethod.POST;
import static org.springframework.web.bind.annotation.RequestMethod.PUT;

import io.marquee.ingest.EventReader;
import io.marquee.ingest.Ingest;
import io.marquee.web.sender.Otlp;
import io.marquee.web.upload.Exchange;
import io.marquee.web.upload.ReadsEvents;
import io.marquee.web.upload.Receipt;
import io.marquee.web.upload.Uploads;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** The routes that take events. */
@RestController
@Tag(name = "Events")
class EventController {
  private final Uploads uploads;
  private final EventUploads events;
  private final EventBatches batches;
  private final Ingest ingest;

  EventController(Uploads uploads, EventUploads events, EventBatches batches, Ingest ingest) {
    this.batches = batches;
    this.uploads = uploads;
    this.events = events;
    this.ingest = ingest;
  }

  @RequestMapping(
      path = EventShortcut.PATH,
      method = {POST, PUT})
  @ReadsEvents
  @Operation(
      summary = "Take one batch of events, whole or not at all",
      parameters =
          @Parameter(
              in = ParameterIn.HEADER,
              name = "Idempotency-Key",
              description = "The same on each retry of a batch, which then counts once"))
  @ApiResponse(
      responseCode = "200",
      description = "Applied. Bad rows were skipped.",
      content =
          @Content(
              mediaType = "application/json",
              schema = @Schema(implementation = Receipt.class)))
  @ApiResponse(responseCode = "400", description = "Truncated, or no row can be read")
  @ApiResponse(responseCode = "408", description = "The sender went silent")
  @ApiResponse(responseCode = "413", description = "Too large to be taken in one batch")
  @ApiResponse(responseCode = "422", description = "The key was used for a different batch")
  @ApiResponse(responseCode = "503", description = "Overloaded; send it again after Retry-After")
  Mono<Void> batch(ServerWebExchange exchange) {
    return batches.take(Exchange.of(exchange));
  }

  @PostMapping(Otlp.PATH)
  @Operation(
      summary = "Take one export of logs from an OpenTelemetry Collector or SDK",
      parameters =
          @Parameter(
              in = ParameterIn.QUERY,
              name = "node",
              description = "For records that name no edge"),
      requestBody =
          @RequestBody(
              description = "An ExportLogsServiceRequest, plain or in gzip, deflate or zstd",
              content = {
                @Content(
                    mediaType = "application/json",
                    schema = @Schema(type = "object"),
                    examples = @ExampleObject("{\"resourceLogs\":[]}")),
                @Content(
                    mediaType = "application/x-protobuf",
                    schema = @Schema(type = "string", format = "binary"))
              }))
  @ApiResponse(
      responseCode = "200",
      description = "Applied. Bad records were skipped, and are counted in partialSuccess.",
      content = @Content(mediaType = "application/json", examples = @ExampleObject("{}")))
  @ApiResponse(responseCode = "400", description = "Not OTLP logs, or no record can be read")
  @ApiResponse(responseCode = "413", description = "Too large to be taken in one batch")
  @ApiResponse(responseCode = "503", description = "Overloaded, or the sender went silent")
  Mono<Void> otlp(ServerWebExchange exchange) {
    return batches.takeOtlp(Exchange.of(exchange));
  }

  @RequestMapping(
      path = "/events/stream",
      method = {POST, PUT})
  @ReadsEvents
  @Operation(summary = "Take an endless body of events, applying each as it arrives")
  @ApiResponse(
      responseCode = "200",
      description = "A line of running totals after each lot; a problem detail if the stream fails",
      content =
          @Content(
              mediaType = "application/x-ndjson",
              schema = @Schema(implementation = Receipt.class)))
  Mono<Void> stream(ServerWebExchange exchange) {
    return uploads.stream(Exchange.of(exchange), events::takeStream);
  }

  @PostMapping("/events/dry-run")
  @ReadsEvents
  @Operation(summary = "Show what each row would become, and why, without counting it")
  @ApiResponse(
      responseCode = "200",
      description = "The first 1,000 rows, explained",
      content =
          @Content(mediaType = "application/json", schema = @Schema(implementation = DryRun.class)))
  Mono<Void> dryRun(ServerWebExchange exchange) {
    return uploads.batch(
        exchange,
        upload -> {
          try (EventReader reader = events.open(upload)) {
            return DryRun.of(reader, ingest.mapping().viewIdle(), upload.lease());
          }
        });
  }
}
