package io.marquee.ingest.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * A sliding view of UTF-8 text that counts lines, which may end in LF, CRLF or CR. It reads only
 * when asked for a byte it lacks, so a line from a quiet sender is usable as soon as it is whole.
 * Offsets count from {@link #position()}. Looking ahead may move the text within {@link #bytes()}.
 */
public final class TextWindow {
  public static final int END = -1;
  public static final int TOO_LONG = -1;

  /** Clearing the usual buffer would take longer than reading a body of one event. */
  private static final int FIRST_SIZE = 1024;

  /** Up to this size, the buffer is part of what every reader is allowed. */
  private static final int USUAL_SIZE = 32 * 1024;

  private final InputStream in;
  private final int maxLineBytes;
  private final LongConsumer reserve;
  private byte[] bytes = new byte[FIRST_SIZE];
  private int position;
  private int limit;
  private long line = 1;
  private boolean afterCarriageReturn;
  private boolean ended;

  /** {@code reserve} is told of each growth in bytes beforehand, and may refuse it by throwing. */
  public TextWindow(InputStream in, int maxLineBytes, LongConsumer reserve) {
    this.in = in;
    this.maxLineBytes = maxLineBytes;
    this.reserve = reserve;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int position() {
    return position;
  }

  /** Where the text read so far ends in {@link #bytes()}. */
  public int limit() {
    return limit;
  }

  public long line() {
    return line;
  }

  public int maxLineBytes() {
    return maxLineBytes;
  }

  /** Accounts for memory that a reader of this text takes besides. */
  public void reserve(long moreBytes) {
    reserve.accept(moreBytes);
  }

  /** Reads on to the end, so that all the rest is in {@link #bytes()}. */
  public void readAll() throws IOException {
    while (!ended) {
      fill();
    }
  }

  public static boolean isLineEnd(int character) {
    return character == '\n' || character == '\r';
  }

  /** The byte at an offset, or {@link #END}. */
  public int peek(int offset) throws IOException {
    while (position + offset >= limit) {
      if (!fill()) {
        return END;
      }
    }
    return bytes[position + offset] & 0xff;
  }

  /** The offset at which the line holding {@code offset} ends, or {@link #TOO_LONG}. */
  public int lineEnd(int offset) throws IOException {
    int searched = offset;
    while (true) {
      searched = Bytes.findEither(bytes, position + searched, limit, '\n', '\r') - position;
      if (searched > maxLineBytes) {
        return TOO_LONG;
      }
      if (position + searched < limit || !fill()) {
        return searched;
      }
    }
  }

  /** Moves past bytes that hold no line end. */
  public void skip(int length) {
    position += length;
    afterCarriageReturn = false;
  }

  /** Moves past bytes that may hold line ends. */
  public void advance(int length) {
    for (int end = position + length; position < end; position++) {
      byte next = bytes[position];
      if (next == '\r' || (next == '\n' && !afterCarriageReturn)) {
        line++;
      }
      afterCarriageReturn = next == '\r';
    }
  }

  /** Moves to the end of the line, however long it is. */
  public void skipLine() throws IOException {
    do {
      skip(Bytes.findEither(bytes, position, limit, '\n', '\r') - position);
    } while (position == limit && fill());
  }

  /** Moves past line ends, and byte-order marks left by joining files; returns the next byte. */
  public int skipLineEnds() throws IOException {
    while (true) {
      int next = peek(0);
      if (isLineEnd(next)) {
        advance(1);
      } else if (next == 0xef && peek(1) == 0xbb && peek(2) == 0xbf) {
        skip(3);
      } else {
        return next;
      }
    }
  }

  /** Like {@link #skipLineEnds()}, and past spaces and tabs too. */
  public int skipWhitespace() throws IOException {
    int next = skipLineEnds();
    while (next == ' ' || next == '\t') {
      skip(1);
      next = skipLineEnds();
    }
    return next;
  }

  private boolean fill() throws IOException {
    if (ended) {
      return false;
    }
    if (limit == bytes.length) {
      // Growing at half full keeps the copying linear when a reader looks far ahead again and
      // again.
      if (bytes.length < USUAL_SIZE) {
        bytes = Arrays.copyOf(bytes, USUAL_SIZE);
      } else if (limit - position > bytes.length / 2) {
        reserve.accept(bytes.length);
        bytes = Arrays.copyOf(bytes, bytes.length * 2);
      }
      System.arraycopy(bytes, position, bytes, 0, limit - position);
      limit -= position;
      position = 0;
    }
    int count = in.read(bytes, limit, bytes.length - limit);
    ended = count < 0;
    limit += Math.max(count, 0);
    return !ended;
  }
}
