package io.marquee.codec;

/** Bytes that are not what was written. */
public final class DamageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean torn;

  DamageException(String message, boolean torn) {
    super(message);
    this.torn = torn;
  }

  /** Whether this is what an interrupted write leaves: an unfinished entry, then nothing sound. */
  public boolean isTorn() {
    return torn;
  }
}
