package io.marquee.ingest;

import io.marquee.input.BadInputException;

/** A body that can never be taken, however often it is sent. */
public final class TooLargeException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public TooLargeException(String message) {
    super(message);
  }
}
