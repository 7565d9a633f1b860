package io.marquee.simulate.trace;

import io.marquee.event.EventBatch;
import io.marquee.ingest.EventReader;
import io.marquee.job.MemoryBudget;
import java.io.IOException;
import java.util.function.DoubleSupplier;

/** Reads a file's events a block at a time. One thread may call it at a time. */
final class EventBlockReader {
  private static final int BLOCK_ROWS = 16_384;

  static final class EventBlock {
    final EventBatch events = new EventBatch();

    /** The share of the file that had been read by the end of this block. */
    double shareRead;

    boolean last;
  }

  private final EventReader reader;
  private final DoubleSupplier shareRead;
  private final MemoryBudget memory;
  private boolean ended;

  EventBlockReader(EventReader reader, DoubleSupplier shareRead, MemoryBudget memory) {
    this.reader = reader;
    this.shareRead = shareRead;
    this.memory = memory;
  }

  /** Requests fold into views in time order, so a block in which viewers appear takes the rest. */
  void fill(EventBlock block) throws IOException {
    block.events.clear();
    read(block.events);
    while (block.events.hasViewers()) {
      memory.require(2.0 * (double) block.events.memoryBytes(), "the log");
      if (ended) {
        break;
      }
      read(block.events);
    }
    block.shareRead = shareRead.getAsDouble();
    block.last = ended;
  }

  private void read(EventBatch events) throws IOException {
    for (int row = 0; row < BLOCK_ROWS && !ended; row++) {
      ended = !reader.next(events);
      reader.requireUnambiguousDate();
    }
  }
}
