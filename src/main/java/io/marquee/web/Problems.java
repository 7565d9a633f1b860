package io.marquee.web;

import io.marquee.input.BadInputException;
import io.marquee.store.UnavailableException;
import java.util.concurrent.RejectedExecutionException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;

/** Turns faults into RFC 9457 problem details; the superclass covers Spring's own. */
@RestControllerAdvice
class Problems extends ResponseEntityExceptionHandler {
  @ExceptionHandler
  ResponseEntity<ProblemDetail> badInput(BadInputException fault) {
    // The type is set so that a client that accepts only CSV still learns what was wrong.
    return ResponseEntity.badRequest()
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .body(ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, fault.getMessage()));
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> overloaded(RejectedExecutionException fault) {
    return unavailable("too many requests are waiting");
  }

  @ExceptionHandler
  ResponseEntity<ProblemDetail> unavailable(UnavailableException fault) {
    return unavailable(String.valueOf(fault.getMessage()));
  }

  private static ResponseEntity<ProblemDetail> unavailable(String cause) {
    return ResponseEntity.status(HttpStatus.SERVICE_UNAVAILABLE)
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .header(HttpHeaders.RETRY_AFTER, "1")
        .body(
            ProblemDetail.forStatusAndDetail(
                HttpStatus.SERVICE_UNAVAILABLE, cause + "; try again shortly"));
  }
}
