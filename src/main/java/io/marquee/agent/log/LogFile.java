package io.marquee.agent.log;

import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.text.Decoding;
import io.marquee.input.BadInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One open file of a log, plain or compressed. It stays readable if it is renamed or deleted. */
final class LogFile implements Closeable {
  private static final int MAX_FIRST_LINE_BYTES = 1024;

  final LogFolder.Entry entry;
  private final FileChannel channel;

  /** What a compressed file has given last, which ends where {@link #inflated} stands. */
  private byte[] recent = {};

  private long recentOffset;
  private @Nullable InputStream inflated;

  LogFile(LogFolder.Entry entry) throws IOException {
    this.entry = entry;
    this.channel = FileChannel.open(entry.path());
  }

  /** A hash that is never zero; or zero if the first line is not yet whole. */
  long firstLine() throws IOException {
    byte[] start = read(0, MAX_FIRST_LINE_BYTES);
    int end = Bytes.find(start, 0, start.length, '\n');
    return end == start.length && end < MAX_FIRST_LINE_BYTES ? 0 : Bytes.hash(0, start, 0, end) | 1;
  }

  /** Of a compressed file, only a guess at the least that is left. */
  long bytesAfter(long offset) throws IOException {
    return Math.max(0, channel.size() - offset);
  }

  /** Fewer than {@code length} bytes only at the end. */
  byte[] read(long offset, int length) throws IOException {
    if (entry.isCompressed()) {
      return inflate(offset, length);
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(length, bytesAfter(offset)));
    while (bytes.hasRemaining()) {
      if (channel.read(bytes, offset + bytes.position()) < 0) {
        return Arrays.copyOf(bytes.array(), bytes.position());
      }
    }
    return bytes.array();
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      if (inflated != null) {
        inflated.close();
      }
    }
  }

  /** Offsets must not go back, since a compressed file is read but once. */
  private byte[] inflate(long offset, int length) throws IOException {
    long end = recentOffset + recent.length;
    int kept = (int) Math.max(0, end - offset);
    byte[] bytes = new byte[Math.max(length, kept)];
    System.arraycopy(recent, recent.length - kept, bytes, 0, kept);
    int filled = kept;
    try {
      if (inflated == null) {
        inflated =
            Decoding.decompress(
                Channels.newInputStream(channel), false, layer -> layer, reserved -> {});
      }
      inflated.skipNBytes(Math.max(0, offset - end));
      filled += inflated.readNBytes(bytes, kept, bytes.length - kept);
    } catch (EOFException shorterThanOffset) {
      return new byte[0];
    } catch (BadInputException e) {
      throw new DamagedException(entry.path() + " cannot be read: " + e.getMessage());
    }
    recent = Arrays.copyOf(bytes, filled);
    recentOffset = offset;
    return Arrays.copyOf(recent, Math.min(filled, length));
  }

  /** A compressed file that is cut short or corrupt, and will never read better. */
  static final class DamagedException extends IOException {
    private static final long serialVersionUID = 1;

    DamagedException(String message) {
      super(message);
    }
  }
}
