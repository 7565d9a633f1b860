package io.marquee.ingest;

import io.marquee.ingest.text.BulkInput;
import java.io.IOException;
import java.io.InputStream;

/** Refuses a stream as soon as it has given more than it may. */
final class BoundedInput extends BulkInput {
  private final InputStream in;
  private final long maxBytes;
  private long total;

  BoundedInput(InputStream in, long maxBytes) {
    this.in = in;
    this.maxBytes = maxBytes;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = in.read(into, offset, length);
    total += Math.max(count, 0);
    if (total > maxBytes) {
      throw new TooLargeException(
          "the body is longer than %d bytes once decompressed; send smaller batches"
              .formatted(maxBytes));
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
