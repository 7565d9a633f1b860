package io.marquee.input;

/** A change or a question that cannot be taken just now, and may be sent again. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message) {
    super(message, null, false, false);
  }
}
