package io.marquee.web.http;

import io.marquee.ingest.TooLargeException;
import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;

/** The reason that a request was not carried out. */
public final class Refusal extends RuntimeException {
  /** How long to wait for a job, or for room to start one. */
  public static final int JOB_RETRY_SECONDS = 10;

  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(Refusal.class);

  private final HttpStatus status;
  private final int retrySeconds;
  private final transient Map<String, Object> details;

  public Refusal(HttpStatus status, String message) {
    this(status, message, Map.of());
  }

  /** {@code details} become further members of the problem detail. */
  public Refusal(HttpStatus status, String message, Map<String, Object> details) {
    this(status, message, details, 1);
  }

  private Refusal(
      HttpStatus status, String message, Map<String, Object> details, int retrySeconds) {
    super(message, null, false, false);
    this.retrySeconds = retrySeconds;
    this.status = status;
    this.details = details;
  }

  public static Refusal busy(String cause) {
    return new Refusal(HttpStatus.SERVICE_UNAVAILABLE, cause + "; try again shortly");
  }

  public static Refusal busyFor(int seconds, String message) {
    return new Refusal(HttpStatus.SERVICE_UNAVAILABLE, message, Map.of(), seconds);
  }

  static Refusal outOfHeap(OutOfMemoryError cause) {
    LOG.warn(
        "A request was refused for want of heap; raise -Xmx, or lower marquee.ingest.max-in-flight: {}",
        cause.toString());
    return busy("the heap has no room for this request just now");
  }

  /** The refusal that a fault stands for, or the fault itself if it is not the sender's. */
  public static Throwable of(Throwable thrown) {
    Throwable fault =
        thrown instanceof CompletionException
            ? Objects.requireNonNullElse(thrown.getCause(), thrown)
            : thrown;
    if (fault instanceof OutOfMemoryError full) {
      return outOfHeap(full);
    }
    if (fault instanceof UnavailableException) {
      return busy(String.valueOf(fault.getMessage()));
    }
    if (!(fault instanceof BadInputException)) {
      return fault;
    }
    return new Refusal(
        fault instanceof TooLargeException ? HttpStatus.CONTENT_TOO_LARGE : HttpStatus.BAD_REQUEST,
        String.valueOf(fault.getMessage()));
  }

  /** Says when to try again, if that may help. */
  public void addHeaders(HttpHeaders headers) {
    if (status == HttpStatus.SERVICE_UNAVAILABLE) {
      headers.set(HttpHeaders.RETRY_AFTER, Integer.toString(retrySeconds));
    }
  }

  public HttpStatus status() {
    return status;
  }

  public Map<String, Object> details() {
    return details;
  }
}
