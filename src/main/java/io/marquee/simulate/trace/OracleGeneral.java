package io.marquee.simulate.trace;

import io.marquee.event.Event;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.RecordBlocks.Block;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import java.util.List;

/** Builds a trace from libCacheSim's oracleGeneral records. */
final class OracleGeneral {
  static final String NAME = "oracleGeneral";

  private static final int BYTES_PER_ROW = 2 * Integer.BYTES;

  private final MemoryBudget memory;
  private final NumericIds numbers;
  private int[] seconds = {};
  private int[] videos = {};
  private int rows;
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
    OracleGeneral trace = new OracleGeneral(memory);
    try (RecordBlocks blocks = new RecordBlocks(in)) {
      trace.resize(expectedBytes / RecordBlocks.RECORD_BYTES, BYTES_PER_ROW);
      for (Block block = blocks.next(); block.length > 0; block = blocks.next()) {
        trace.take(block);
        progress.update(WatchedFile.STEP, (double) trace.rows / trace.videos.length);
      }
    }
    return trace.build();
  }

  private void take(Block block) {
    if (rows + block.length > videos.length) {
      resize((rows + block.length) * 3L / 2, BYTES_PER_ROW + Integer.BYTES);
    }
    System.arraycopy(block.seconds, 0, seconds, rows, block.length);
    numbers.intern(block, videos, rows);
    rows += block.length;
    sorted = block.sorted;
  }

  private void resize(long capacity, int bytesPerRow) {
    TraceBuilder.requireRoom((double) capacity, bytesPerRow, memory);
    seconds = Arrays.copyOf(seconds, (int) capacity);
    videos = Arrays.copyOf(videos, (int) capacity);
  }

  private Trace build() {
    Trace trace =
        new Trace(
            TimeColumn.ofSeconds(seconds, rows),
            videos,
            null,
            null,
            numbers.toCatalogue(),
            List.of(Event.DEFAULT_NODE));
    return sorted ? trace : TraceBuilder.sort(trace, memory);
  }
}
