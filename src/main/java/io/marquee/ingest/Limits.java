package io.marquee.ingest;

/**
 * Bounds on one body.
 *
 * @param maxBodyBytes after decompression; a longer body is refused whole
 * @param maxLineBytes of one line or JSON record; a longer one is rejected alone
 * @param maxNesting of one JSON record
 * @param maxNodeBytes of a node's name
 */
public record Limits(long maxBodyBytes, int maxLineBytes, int maxNesting, int maxNodeBytes) {
  public static final Limits DEFAULT = new Limits(256L << 20, 2 << 20, 32, 128);

  /** For files and endless streams, which are never held whole. */
  public Limits withAnyLength() {
    return new Limits(Long.MAX_VALUE, maxLineBytes, maxNesting, maxNodeBytes);
  }
}
