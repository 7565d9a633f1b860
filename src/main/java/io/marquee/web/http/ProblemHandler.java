package io.marquee.web.http;

import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import io.marquee.job.QueueFullException;
import java.util.concurrent.RejectedExecutionException;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;

/** Turns faults into RFC 9457 problem details; the superclass covers Spring's own. */
@RestControllerAdvice
class ProblemHandler extends ResponseEntityExceptionHandler {
  @ExceptionHandler
  ResponseEntity<ProblemDetail> refused(Refusal refusal) {
    // The type is set so that a client that accepts only CSV still learns what was wrong.
    return ResponseEntity.status(refusal.status())
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .headers(refusal::addHeaders)
        .body(ProblemDetail.forStatusAndDetail(refusal.status(), refusal.getMessage()));
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> badInput(BadInputException fault) {
    return refused(new Refusal(HttpStatus.BAD_REQUEST, String.valueOf(fault.getMessage())));
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> badMediaType(InvalidMediaTypeException fault) {
    String message =
        "Content-Type must be a media type such as text/csv, not "
            + BadInputException.quote(fault.getMediaType());
    return refused(new Refusal(HttpStatus.UNSUPPORTED_MEDIA_TYPE, message));
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> overloaded(RejectedExecutionException fault) {
    return refused(Refusal.busy("too many requests are waiting"));
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> unavailable(UnavailableException fault) {
    return refused(Refusal.busy(String.valueOf(fault.getMessage())));
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> queueFull(QueueFullException fault) {
    return refused(Refusal.busyFor(Refusal.JOB_RETRY_SECONDS, String.valueOf(fault.getMessage())));
  }
}
