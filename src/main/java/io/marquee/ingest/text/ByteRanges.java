package io.marquee.ingest.text;

/**
 * Reads a Range or a Content-Range in place, with or without its unit: {@code bytes=0-1}, {@code
 * bytes 0-1/500} or {@code -200}. Each number is -1 where the text does not give it.
 */
public final class ByteRanges {
  private static final int UNIT = "bytes=".length();

  private ByteRanges() {}

  /** The first byte; of several ranges, that of the first. */
  public static long first(byte[] text, int start, int end) {
    int digits = Bytes.startsWith(text, start, end, "bytes") ? Math.min(start + UNIT, end) : start;
    return Bytes.number(text, digits, Bytes.skipDigits(text, digits, end));
  }

  /** The last byte, or the length of a suffix. Several ranges have none. */
  public static long last(byte[] text, int start, int end) {
    int dash = Bytes.find(text, start, end, '-');
    return Bytes.number(text, dash + 1, Bytes.find(text, dash, end, '/'));
  }

  /** The size of the whole file. */
  public static long total(byte[] text, int start, int end) {
    return Bytes.number(text, Bytes.find(text, start, end, '/') + 1, end);
  }
}
