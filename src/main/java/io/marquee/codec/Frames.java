package io.marquee.codec;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * An entry is one or more frames, so neither writer nor reader needs a buffer of its size.
 *
 * <pre>
 * int    the payload's length, times two, plus one in an entry's last frame
 * int    CRC-32C of the four bytes above: a damaged length cannot pass for a torn write
 * bytes  payload
 * int    CRC-32C of the payload
 * </pre>
 *
 * <p>Numbers are big-endian.
 */
final class Frames {
  static final int HEADER_BYTES = 8;
  static final int TRAILER_BYTES = 4;
  static final int MAX_PAYLOAD = 1 << 18;
  static final int MAX_BYTES = HEADER_BYTES + MAX_PAYLOAD + TRAILER_BYTES;

  private Frames() {}

  static int checksum(ByteBuffer bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.array(), bytes.arrayOffset() + offset, length);
    return (int) crc.getValue();
  }

  static boolean isHeader(ByteBuffer bytes, int offset) {
    return payloadLength(bytes, offset) <= MAX_PAYLOAD
        && bytes.getInt(offset + Integer.BYTES) == checksum(bytes, offset, Integer.BYTES);
  }

  static int payloadLength(ByteBuffer bytes, int offset) {
    return bytes.getInt(offset) >>> 1;
  }

  /** Whether the frame at the start of {@code bytes} has a sound payload of this length. */
  static boolean hasPayload(ByteBuffer bytes, int length) {
    return bytes.getInt(HEADER_BYTES + length) == checksum(bytes, HEADER_BYTES, length);
  }
}
