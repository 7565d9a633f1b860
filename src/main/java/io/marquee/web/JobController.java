package io.marquee.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import io.marquee.job.Job;
import io.marquee.job.Jobs;
import io.marquee.job.Outcome;
import io.marquee.job.QueueFullException;
import io.marquee.job.Work;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** The routes that follow jobs, and the way for other routes to start one. */
@RestController
@Tag(name = "Jobs")
class JobController {
  private static final String RETRY_SECONDS = "10";

  record JobList(List<JobView> jobs) {}

  private final Jobs jobs;

  JobController(Jobs jobs) {
    this.jobs = jobs;
  }

  /** Queues checked work and answers 202 with its place, or 503 if the queue is full. */
  ResponseEntity<JobView> start(String kind, Work work) {
    try {
      Job job = jobs.submit(kind, work);
      return ResponseEntity.accepted()
          .location(URI.create("/jobs/" + job.id()))
          .body(JobView.of(job));
    } catch (QueueFullException e) {
      throw busy(String.valueOf(e.getMessage()));
    }
  }

  /** Answers 503 now if the queue is full, before a large body is read. */
  void requireRoom() {
    try {
      jobs.requireRoom();
    } catch (QueueFullException e) {
      throw busy(String.valueOf(e.getMessage()));
    }
  }

  @GetMapping("/jobs")
  @Operation(summary = "List the jobs that have not expired, newest first, without their results")
  JobList list() {
    return new JobList(jobs.list().stream().map(job -> JobView.of(job).withoutResult()).toList());
  }

  @GetMapping("/jobs/{id}")
  @Operation(summary = "A job's state and progress, and its result once it is done")
  Mono<JobView> get(@PathVariable @Parameter(example = JobView.EXAMPLE_ID) String id) {
    return Blocking.call(() -> JobView.of(find(id)));
  }

  @DeleteMapping("/jobs/{id}")
  @Operation(summary = "Cancel a job. One that has finished stays as it is")
  Mono<JobView> cancel(@PathVariable @Parameter(example = JobView.EXAMPLE_ID) String id) {
    return Blocking.call(() -> JobView.of(jobs.cancel(id).orElseThrow(() -> notFound(id))));
  }

  @GetMapping("/jobs/{id}/report")
  @Operation(summary = "A done job's report, as one self-contained HTML page; 409 until then")
  Mono<ResponseEntity<String>> report(
      @PathVariable @Parameter(example = JobView.EXAMPLE_ID) String id) {
    Job.Status status = find(id).status();
    Outcome outcome = status.outcome();
    if (outcome == null) {
      throw problem(
          HttpStatus.CONFLICT,
          "only a job that is done has a report; this one's state is " + status.state().label());
    }
    return Blocking.call(
        () ->
            ResponseEntity.ok()
                .contentType(new MediaType(MediaType.TEXT_HTML, UTF_8))
                .body(outcome.report().toHtml()));
  }

  static ErrorResponseException problem(HttpStatus status, String detail) {
    return new ErrorResponseException(
        status, ProblemDetail.forStatusAndDetail(status, detail), null);
  }

  private Job find(String id) {
    return jobs.find(id).orElseThrow(() -> notFound(id));
  }

  private static ErrorResponseException notFound(String id) {
    return problem(
        HttpStatus.NOT_FOUND,
        "there is no job " + BadInputException.quote(id) + "; it may have expired");
  }

  static ErrorResponseException busy(String detail) {
    ErrorResponseException busy = problem(HttpStatus.SERVICE_UNAVAILABLE, detail);
    busy.getHeaders().set(HttpHeaders.RETRY_AFTER, RETRY_SECONDS);
    return busy;
  }
}
