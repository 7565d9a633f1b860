package io.marquee.store;

/** A change that cannot be taken just now. Nothing was applied, and it may be sent again. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnavailableException(String message) {
    super(message, null, false, false);
  }
}
