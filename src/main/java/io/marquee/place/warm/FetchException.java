package io.marquee.place.warm;

import java.io.IOException;

/** A fault in what the edge answered, which asking again would not mend. */
final class FetchException extends IOException {
  private static final long serialVersionUID = 1L;

  FetchException(String message) {
    super(message);
  }
}
