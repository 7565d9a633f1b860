package io.marquee.ingest.text;

import io.marquee.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Undoes gzip, zlib or bare deflate. The JDK's gzip stream ends quietly when a later member has not
 * arrived yet or is cut in its header, which would pass half a batch off as a whole one.
 */
final class InflatingInput extends BulkInput {
  enum Framing {
    GZIP,
    ZLIB,
    BARE
  }

  private static final int GZIP_DEFLATE = 0x088b1f;
  private static final int HAS_HEADER_CHECKSUM = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;

  private final InputStream in;
  private final boolean gzip;
  private final Inflater inflater;
  private final CRC32 checksum = new CRC32();
  private final byte[] input = new byte[16 * 1024];
  private int position;
  private int limit;
  private boolean inMember;

  InflatingInput(InputStream in, Framing framing) {
    this.in = in;
    this.gzip = framing == Framing.GZIP;
    this.inflater = new Inflater(framing != Framing.ZLIB);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    while (inMember || startMember()) {
      int count = inflate(into, offset, length);
      if (count > 0) {
        checksum.update(into, offset, count);
        return count;
      }
      if (inflater.finished()) {
        endMember();
      } else if (inflater.needsDictionary()) {
        throw damaged("it needs a preset dictionary");
      } else if (position == limit) {
        requireInput();
      }
    }
    return -1;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }

  private int inflate(byte[] into, int offset, int length) {
    try {
      inflater.setInput(input, position, limit - position);
      int count = inflater.inflate(into, offset, length);
      position = limit - inflater.getRemaining();
      return count;
    } catch (DataFormatException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
  }

  private boolean startMember() throws IOException {
    // Tape and block devices pad a gzip file with zeros.
    while (gzip && hasInput() && input[position] == 0) {
      position++;
    }
    if (!hasInput()) {
      return false;
    }
    if (gzip) {
      skipHeader();
    }
    inflater.reset();
    checksum.reset();
    inMember = true;
    return true;
  }

  private void skipHeader() throws IOException {
    if (number(3) != GZIP_DEFLATE) {
      throw damaged("other bytes stand where a gzip header should");
    }
    int flags = number(1);
    skipBytes(6);
    if ((flags & HAS_EXTRA) != 0) {
      skipBytes(number(2));
    }
    int texts = Integer.bitCount(flags & (HAS_NAME | HAS_COMMENT));
    while (texts > 0) {
      texts -= number(1) == 0 ? 1 : 0;
    }
    if ((flags & HAS_HEADER_CHECKSUM) != 0) {
      skipBytes(2);
    }
  }

  private void endMember() throws IOException {
    inMember = false;
    if (gzip
        && (number(4) != (int) checksum.getValue()
            || number(4) != (int) inflater.getBytesWritten())) {
      throw damaged("its checksum is wrong");
    }
  }

  private void skipBytes(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      number(1);
    }
  }

  private int number(int bytes) throws IOException {
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      requireInput();
      value |= (input[position++] & 0xff) << (8 * i);
    }
    return value;
  }

  private void requireInput() throws IOException {
    if (!hasInput()) {
      throw new BadInputException("the compressed data is truncated");
    }
  }

  private boolean hasInput() throws IOException {
    while (position == limit) {
      int count = in.read(input);
      if (count < 0) {
        return false;
      }
      position = 0;
      limit = count;
    }
    return true;
  }

  private static BadInputException damaged(String how) {
    return new BadInputException("the compressed data is damaged: " + how);
  }
}
