package io.marquee.ingest.text;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.marquee.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** Undoes zstd, and accounts for the history that the decoder keeps outside the heap. */
final class ZstdInput extends BulkInput {
  /** 32 MiB, enough for compression levels up to 20. */
  private static final int MAX_WINDOW_BITS = 25;

  private final ZstdInputStreamNoFinalizer in;
  private final LongConsumer reserve;
  private long unreserved = 1L << MAX_WINDOW_BITS;

  ZstdInput(InputStream compressed, LongConsumer reserve) throws IOException {
    this.in = new ZstdInputStreamNoFinalizer(compressed).setLongMax(MAX_WINDOW_BITS);
    this.reserve = reserve;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      int count = in.read(into, offset, length);
      long history = Math.min(count, unreserved);
      if (history > 0) {
        unreserved -= history;
        reserve.accept(history);
      }
      return count;
    } catch (ZstdIOException e) {
      throw new BadInputException("the zstd data is truncated or unreadable: " + e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
