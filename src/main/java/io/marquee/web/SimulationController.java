package io.marquee.web;

import io.marquee.ingest.Ingest;
import io.marquee.ingest.Mapping;
import io.marquee.input.BadInputException;
import io.marquee.job.Jobs;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
import io.marquee.simulate.Resources;
import io.marquee.simulate.Simulations;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.ScenarioReader;
import io.marquee.simulate.scenario.Setting;
import io.marquee.simulate.trace.TrafficSource;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.multipart.PartEvent;
import org.springframework.http.codec.multipart.PartEventHttpMessageReader;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Starts simulations. */
@RestController
@Tag(name = "Simulations")
class SimulationController {
  private static final String WORKLOAD_EXAMPLE =
      """
      {"workload":"vod:requests=1000000","capacity":[20,200],"policy":["mipd:k=16|456","perfect"]}""";
  private static final String JOURNAL_EXAMPLE =
      """
      {"journal":"yesterday","node":"edge-7","capacity":[200,400]}""";
  private static final String TRACE_EXAMPLE =
      """
      {"mode":"on-demand","capacity":[200,400],"policy":["lru","s3-fifo"]}""";
  private static final int MAX_OPEN_UPLOADS = 8;
  private static final int MAX_PARTS = 8;
  private static final Duration MAX_SILENCE = Duration.ofSeconds(30);
  private static final Duration MAX_UPLOAD_TIME = Duration.ofMinutes(30);

  /** The multipart form, for the OpenAPI document. */
  @Schema(name = "SimulationWithTrace")
  record Form(
      @Schema(example = TRACE_EXAMPLE) String scenario,
      @Schema(type = "string", format = "binary") byte[] trace) {}

  private record Chunk(String part, @Nullable String fileName, byte[] bytes, boolean last) {}

  /** Work that owns its upload. */
  private record UploadWork(Work work, SimulationUpload upload) implements Work {
    @Override
    public Outcome run(Progress progress) throws IOException {
      return work.run(progress);
    }

    @Override
    public void release() {
      work.release();
      upload.discard();
    }
  }

  private final Jobs jobs;
  private final JobSettings settings;
  private final Mapping mapping;
  private final JournalTraces journal;
  private final Semaphore openUploads = new Semaphore(MAX_OPEN_UPLOADS);
  private final PartEventHttpMessageReader multipart = new PartEventHttpMessageReader();

  SimulationController(Jobs jobs, JobSettings settings, Ingest ingest, JournalTraces journal) {
    this.journal = journal;
    this.jobs = jobs;
    this.settings = settings;
    this.mapping = ingest.mapping();
    multipart.setMaxInMemorySize(ScenarioReader.MAX_BYTES);
    multipart.setMaxParts(MAX_PARTS);
  }

  @PostMapping("/simulations")
  @Operation(
      summary = "Check a scenario and start it as a job",
      description =
          "The body is a scenario in JSON or YAML, or a multipart form of a scenario and a trace."
              + " Query parameters say how to read the trace, as they do for /events.",
      requestBody =
          @RequestBody(
              required = true,
              content = {
                @Content(
                    mediaType = MediaType.APPLICATION_JSON_VALUE,
                    schema = @Schema(type = "object"),
                    examples = {
                      @ExampleObject(name = "workload", value = WORKLOAD_EXAMPLE),
                      @ExampleObject(name = "journal", value = JOURNAL_EXAMPLE)
                    }),
                @Content(
                    mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                    schema = @Schema(implementation = Form.class))
              }))
  @ApiResponse(responseCode = "202", description = "The job, whose address is in Location")
  Mono<ResponseEntity<JobView>> start(ServerHttpRequest request) {
    jobs.requireRoom();
    long maxTrace = settings.maxUpload().toBytes();
    if (request.getHeaders().getContentLength() > maxTrace + 2L * ScenarioReader.MAX_BYTES) {
      throw SimulationUpload.traceTooLarge(maxTrace);
    }
    SimulationUpload upload =
        new SimulationUpload(maxTrace, mapping, request.getQueryParams().toSingleValueMap());
    // Whichever comes first, the job or the end of the request, takes charge of the file.
    AtomicBoolean claimed = new AtomicBoolean();
    return Mono.using(
        this::admit,
        admitted -> receive(request, upload).then(Blocking.call(() -> submit(upload, claimed))),
        admitted -> {
          admitted.release();
          if (!claimed.getAndSet(true)) {
            Schedulers.boundedElastic().schedule(upload::discard);
          }
        });
  }

  private ResponseEntity<JobView> submit(SimulationUpload upload, AtomicBoolean claimed) {
    Resources resources =
        new Resources(run -> open(run, upload), settings.memory(), settings.cores());
    Work work = Simulations.prepare(upload.scenario(), resources);
    return claimed.getAndSet(true)
        ? ResponseEntity.status(HttpStatus.REQUEST_TIMEOUT).build()
        : JobView.accepted(jobs.submit("simulation", new UploadWork(work, upload)));
  }

  private @Nullable TrafficSource open(Scenario run, SimulationUpload upload) {
    TrafficSource uploaded = upload.open(run);
    if (run.get(Setting.JOURNAL) == null) {
      return uploaded;
    }
    if (uploaded != null) {
      throw new BadInputException("give a trace or the journal, not both");
    }
    return journal.open(run);
  }

  private Semaphore admit() {
    if (!openUploads.tryAcquire()) {
      throw Refusal.busyFor(
          JobController.RETRY_SECONDS, "too many simulations are being sent at once; try again");
    }
    return openUploads;
  }

  private Mono<Void> receive(ServerHttpRequest request, SimulationUpload upload) {
    return chunks(request)
        .timeout(MAX_SILENCE)
        .concatMap(
            chunk ->
                Blocking.call(
                    () -> {
                      upload.write(chunk.part(), chunk.fileName(), chunk.bytes(), chunk.last());
                      return chunk;
                    }))
        .then()
        .timeout(MAX_UPLOAD_TIME)
        .onErrorMap(SimulationController::explain);
  }

  private Flux<Chunk> chunks(ServerHttpRequest request) {
    if (!MediaType.MULTIPART_FORM_DATA.equalsTypeAndSubtype(
        request.getHeaders().getContentType())) {
      return request
          .getBody()
          .map(bytes -> new Chunk(SimulationUpload.SCENARIO, null, Bodies.take(bytes), false));
    }
    return multipart
        .read(ResolvableType.forClass(PartEvent.class), request, Map.of())
        .map(
            event -> {
              byte[] bytes = Bodies.take(event.content());
              var disposition = event.headers().getContentDisposition();
              return new Chunk(
                  String.valueOf(disposition.getName()),
                  disposition.getFilename(),
                  bytes,
                  event.isLast());
            });
  }

  private static Throwable explain(Throwable fault) {
    if (fault instanceof TimeoutException) {
      return new Refusal(HttpStatus.REQUEST_TIMEOUT, "the body came too slowly");
    }
    if (fault instanceof DataBufferLimitException) {
      return SimulationUpload.scenarioTooLarge();
    }
    if (fault instanceof DecodingException) {
      return new BadInputException("the multipart body cannot be read: " + fault.getMessage());
    }
    return fault;
  }
}
