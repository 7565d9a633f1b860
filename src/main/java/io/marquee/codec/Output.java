package io.marquee.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes entries of values as {@link Frames}. A failed write is an {@link UncheckedIOException}.
 */
public final class Output {
  /** Where whole frames go. */
  public interface Sink {
    void write(byte[] bytes, int offset, int length) throws IOException;
  }

  private static final int LONGEST_VALUE = 10;
  private static final int FIRST_BYTES = 1 << 10;

  private final Sink sink;
  private ByteBuffer frame = ByteBuffer.allocate(FIRST_BYTES);

  public Output(Sink sink) {
    this.sink = sink;
    discard();
  }

  /** One entry, for {@link Input#of} to read. */
  public static byte[] bytesOf(Consumer<Output> entry) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Output out = new Output(bytes::write);
    entry.accept(out);
    out.endEntry();
    return bytes.toByteArray();
  }

  /** Seven bits a byte, low bits first: small numbers are short. */
  public void putCount(long count) {
    makeRoom();
    long rest = count;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      frame.put((byte) (rest | 0x80));
    }
    frame.put((byte) rest);
  }

  /** Short when near zero, on either side. */
  public void putSigned(long value) {
    putCount((value << 1) ^ (value >> 63));
  }

  public void putLong(long value) {
    makeRoom();
    frame.putLong(value);
  }

  public void putBoolean(boolean value) {
    putCount(value ? 1 : 0);
  }

  public void putDouble(double value) {
    putLong(Double.doubleToRawLongBits(value));
  }

  public void putDoubles(double[] values) {
    putCount(values.length);
    for (double value : values) {
      putDouble(value);
    }
  }

  public void putBytes(byte[] bytes, int offset, int length) {
    putCount(length);
    for (int done = 0; done < length; ) {
      makeRoom();
      int part = Math.min(length - done, frame.remaining());
      frame.put(bytes, offset + done, part);
      done += part;
    }
  }

  public void putText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    putBytes(bytes, 0, bytes.length);
  }

  public void putOptionalText(@Nullable String text) {
    putBoolean(text != null);
    if (text != null) {
      putText(text);
    }
  }

  /** Hands the rest of the entry to the sink. */
  public void endEntry() {
    flush(true);
  }

  /** Drops what has not reached the sink, so that a new entry can follow a failed one. */
  public void discard() {
    frame.limit(frame.capacity() - Frames.TRAILER_BYTES).position(Frames.HEADER_BYTES);
  }

  /** Only bytes ever span two frames. */
  private void makeRoom() {
    if (frame.remaining() >= LONGEST_VALUE) {
      return;
    }
    if (frame.capacity() == Frames.MAX_BYTES) {
      flush(false);
    } else {
      frame =
          ByteBuffer.allocate(Math.min(Frames.MAX_BYTES, frame.capacity() * 4)).put(frame.flip());
      frame.limit(frame.capacity() - Frames.TRAILER_BYTES);
    }
  }

  private void flush(boolean last) {
    int length = frame.position() - Frames.HEADER_BYTES;
    frame.limit(frame.capacity());
    frame.putInt(0, length << 1 | (last ? 1 : 0));
    frame.putInt(Integer.BYTES, Frames.checksum(frame, 0, Integer.BYTES));
    frame.putInt(Frames.checksum(frame, Frames.HEADER_BYTES, length));
    try {
      sink.write(frame.array(), 0, frame.position());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      discard();
    }
  }
}
