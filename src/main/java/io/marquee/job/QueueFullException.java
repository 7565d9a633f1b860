package io.marquee.job;

/** There is no room for another job now; there will be later. */
public final class QueueFullException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  QueueFullException(int waiting) {
    super(
        "the job queue is full, with %d waiting; try again later, or cancel a job"
            .formatted(waiting));
  }
}
