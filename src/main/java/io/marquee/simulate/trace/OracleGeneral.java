package io.marquee.simulate.trace;

import io.marquee.event.Event;
import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import java.util.List;

/**
 * Reads libCacheSim's oracleGeneral format: packed little-endian records of a 32-bit time in
 * seconds, a 64-bit id, a 32-bit size and the 64-bit position of the next access. The last is not
 * used: it is wrong for any slice of a file, and Belady works it out for itself.
 */
final class OracleGeneral {
  static final String NAME = "oracleGeneral";
  static final int RECORD_BYTES = 24;

  private static final int ID_OFFSET = 4;
  private static final int SIZE_OFFSET = 12;
  private static final int BLOCK_RECORDS = 4096;
  private static final int BYTES_PER_ROW = 2 * Integer.BYTES;

  private final MemoryBudget memory;
  private final NumericIds numbers;
  private final long[] ids = new long[BLOCK_RECORDS];
  private final int[] sizes = new int[BLOCK_RECORDS];
  private int[] seconds = {};
  private int[] videos = {};
  private int rows;
  private long latest;
  private boolean sorted = true;

  private OracleGeneral(MemoryBudget memory) {
    this.memory = memory;
    this.numbers = new NumericIds(memory);
  }

  /**
   * Reads to the end of the channel.
   *
   * @param expectedBytes the length if it is known, so that the columns are made once
   */
  static Trace read(
      ReadableByteChannel in, long expectedBytes, MemoryBudget memory, Progress progress)
      throws IOException {
    OracleGeneral reader = new OracleGeneral(memory);
    reader.resize(expectedBytes / RECORD_BYTES, BYTES_PER_ROW);
    ByteBuffer block =
        ByteBuffer.allocateDirect(BLOCK_RECORDS * RECORD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    while (in.read(block) >= 0) {
      block.flip();
      reader.take(block, block.limit() / RECORD_BYTES);
      block.position(block.limit() - block.limit() % RECORD_BYTES).compact();
      progress.update(WatchedFile.STEP, (double) reader.rows / Math.max(1, reader.videos.length));
    }
    if (block.position() > 0) {
      throw new BadInputException(
          "the trace ends %d bytes into record %d; an %s record has %d, so it is cut short or in"
                  .formatted(block.position(), reader.rows + 1, NAME, RECORD_BYTES)
              + " another format");
    }
    return reader.toTrace();
  }

  private void take(ByteBuffer block, int records) {
    if (rows + records > videos.length) {
      resize((rows + records) * 3L / 2, BYTES_PER_ROW + Integer.BYTES);
    }
    long previous = latest;
    long steps = 0;
    for (int i = 0; i < records; i++) {
      int start = i * RECORD_BYTES;
      int second = block.getInt(start);
      seconds[rows + i] = second;
      ids[i] = block.getLong(start + ID_OFFSET);
      sizes[i] = block.getInt(start + SIZE_OFFSET);
      steps |= Integer.toUnsignedLong(second) - previous;
      previous = Integer.toUnsignedLong(second);
    }
    latest = previous;
    sorted &= steps >= 0;
    numbers.intern(ids, sizes, records, videos, rows);
    rows += records;
  }

  private void resize(long capacity, int bytesPerRow) {
    TraceBuilder.requireRoom((double) capacity, bytesPerRow, memory);
    seconds = Arrays.copyOf(seconds, (int) capacity);
    videos = Arrays.copyOf(videos, (int) capacity);
  }

  private Trace toTrace() {
    Trace trace =
        new Trace(
            Times.ofSeconds(seconds, rows),
            videos,
            null,
            null,
            numbers.toCatalogue(),
            List.of(Event.DEFAULT_NODE));
    return sorted ? trace : TraceBuilder.sort(trace, memory);
  }
}
