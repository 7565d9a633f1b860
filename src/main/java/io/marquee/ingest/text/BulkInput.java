package io.marquee.ingest.text;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is written for reads of many bytes. */
public abstract class BulkInput extends InputStream {
  @Override
  public abstract int read(byte[] into, int offset, int length) throws IOException;

  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }
}
