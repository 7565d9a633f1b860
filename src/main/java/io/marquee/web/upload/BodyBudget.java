package io.marquee.web.upload;

import io.marquee.ingest.TooLargeException;
import io.marquee.web.http.Refusal;

/** Shares a fixed amount of memory among the bodies that are being read. */
public final class BodyBudget {
  private final long maxBytes;
  private long usedBytes;

  BodyBudget(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  synchronized long usedBytes() {
    return usedBytes;
  }

  /** One body's share. */
  public final class Lease implements AutoCloseable {
    private long heldBytes;
    private long batchBytes;

    /** Takes more. On refusal the whole share goes back at once, so that some body can finish. */
    public void reserve(long bytes) {
      synchronized (BodyBudget.this) {
        boolean tooLargeAlone = heldBytes + bytes > maxBytes;
        if (usedBytes + bytes > maxBytes) {
          close();
          throw tooLargeAlone
              ? new TooLargeException(
                  "the body needs more than the %d bytes of memory that marquee.ingest.max-in-flight allows; send smaller batches"
                      .formatted(maxBytes))
              : Refusal.busy("too many bytes are in flight");
        }
        heldBytes += bytes;
        usedBytes += bytes;
      }
    }

    /** Follows a batch that has grown to {@code bytes}. */
    public void holdBatch(long bytes) {
      if (bytes > batchBytes) {
        reserve(bytes - batchBytes);
        batchBytes = bytes;
      }
    }

    @Override
    public void close() {
      synchronized (BodyBudget.this) {
        usedBytes -= heldBytes;
        heldBytes = 0;
      }
    }
  }
}
