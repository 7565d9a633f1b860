package io.marquee.simulate.trace;

import io.marquee.event.Event;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.RecordBlockReader.RecordBlock;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import java.util.List;

/** Builds a trace from libCacheSim's oracleGeneral records. */
final class OracleGeneralReader {
  static final String NAME = "oracleGeneral";

  private static final int BYTES_PER_ROW = 2 * Integer.BYTES;

  private final MemoryBudget memory;
  private final NumericIds numbers;
  private int[] seconds = {};
  private int[] videos = {};

  // By video.
  private long[] ids = new long[NumericIds.STRIDE];
  private long[] sizes = new long[ids.length];

  private int videoCount;
  private int rows;
  private boolean sorted = true;

  private OracleGeneralReader(MemoryBudget memory) {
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
    OracleGeneralReader trace = new OracleGeneralReader(memory);
    try (ReadAhead<RecordBlock> blocks =
        new ReadAhead<>(new RecordBlock(), new RecordBlock(), new RecordBlockReader(in)::fill)) {
      trace.resize(expectedBytes / RecordBlockReader.RECORD_BYTES, BYTES_PER_ROW);
      for (RecordBlock block = blocks.next(); block.length > 0; block = blocks.next()) {
        trace.take(block);
        progress.update(TraceProgress.STEP, (double) trace.rows / trace.videos.length);
      }
    }
    return trace.build();
  }

  private void take(RecordBlock block) {
    if (rows + block.length > videos.length) {
      resize((rows + block.length) * 3L / 2, BYTES_PER_ROW + Integer.BYTES);
    }
    System.arraycopy(block.seconds, 0, seconds, rows, block.length);
    for (int from = 0; from < block.length; from += NumericIds.STRIDE) {
      int to = Math.min(block.length, from + NumericIds.STRIDE);
      numbers.findAtHome(block.ids, from, to, videos, rows);
      numberTheRest(block, from, to);
    }
    rows += block.length;
    sorted = block.sorted;
  }

  private void numberTheRest(RecordBlock block, int from, int to) {
    for (int i = from; i < to; i++) {
      if (videos[rows + i] == NumericIds.ABSENT) {
        videos[rows + i] = number(block.ids[i], block.sizes[i]);
      }
    }
  }

  /** A video keeps the size of its first request. */
  private int number(long id, int size) {
    int known = numbers.find(id);
    if (known != NumericIds.ABSENT) {
      return known;
    }
    if (videoCount == ids.length) {
      ids = Arrays.copyOf(ids, 2 * videoCount);
      sizes = Arrays.copyOf(sizes, ids.length);
    }
    ids[videoCount] = id;
    sizes[videoCount++] = Integer.toUnsignedLong(size);
    return numbers.add(id);
  }

  private void resize(long capacity, int bytesPerRow) {
    TraceBuilder.requireRoom((double) capacity, bytesPerRow, memory);
    seconds = Arrays.copyOf(seconds, (int) capacity);
    videos = Arrays.copyOf(videos, (int) capacity);
  }

  private Trace build() {
    long[] known = ids;
    Trace trace =
        new Trace(
            TimeColumn.ofSeconds(seconds, rows),
            videos,
            null,
            null,
            new Trace.Catalogue(videoCount, video -> Long.toUnsignedString(known[video]), sizes),
            List.of(Event.DEFAULT_NODE));
    return sorted ? trace : TraceBuilder.sort(trace, memory);
  }
}
