package io.marquee.simulate.trace;

import io.marquee.input.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;

/**
 * Unpacks oracleGeneral records into columns, a block at a time.
 *
 * <p>A record is packed and little-endian: a 32-bit time in seconds, a 64-bit id, a 32-bit size and
 * the 64-bit position of the next access. The last is not used: it is wrong for any slice of a
 * file, and Belady works it out for itself.
 */
final class RecordBlockReader {
  static final int RECORD_BYTES = 24;

  private static final int ID_OFFSET = 4;
  private static final int SIZE_OFFSET = 12;
  private static final int BLOCK_RECORDS = 1 << 16;

  /** Small enough to stay in the processor's cache between the read and the unpacking. */
  private static final int READ_RECORDS = 1 << 11;

  static final class RecordBlock {
    final int[] seconds = new int[BLOCK_RECORDS];
    final long[] ids = new long[BLOCK_RECORDS];
    final int[] sizes = new int[BLOCK_RECORDS];
    int length;

    /** Whether every record so far, in earlier blocks too, is in time order. */
    boolean sorted;
  }

  private final ReadableByteChannel in;
  private final ByteBuffer bytes =
      ByteBuffer.allocateDirect(READ_RECORDS * RECORD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private long latest;
  private boolean sorted = true;

  RecordBlockReader(ReadableByteChannel in) {
    this.in = in;
  }

  /** Leaves the block empty at the end. */
  void fill(RecordBlock block) throws IOException {
    block.length = 0;
    while (block.length + READ_RECORDS <= BLOCK_RECORDS) {
      if (in.read(bytes) < 0) {
        requireWholeRecords();
        break;
      }
      int records = bytes.flip().limit() / RECORD_BYTES;
      unpack(records, block);
      bytes.position(records * RECORD_BYTES).compact();
    }
    block.sorted = sorted;
  }

  private void unpack(int records, RecordBlock block) {
    long previous = latest;
    long steps = 0;
    int first = block.length;
    for (int i = 0; i < records; i++) {
      int second = bytes.getInt(i * RECORD_BYTES);
      block.seconds[first + i] = second;
      block.ids[first + i] = bytes.getLong(i * RECORD_BYTES + ID_OFFSET);
      block.sizes[first + i] = bytes.getInt(i * RECORD_BYTES + SIZE_OFFSET);
      steps |= Integer.toUnsignedLong(second) - previous;
      previous = Integer.toUnsignedLong(second);
    }
    latest = previous;
    sorted &= steps >= 0;
    block.length += records;
  }

  private void requireWholeRecords() {
    if (bytes.position() > 0) {
      throw new BadInputException(
          "the trace ends %d bytes into a record of %d, so it is cut short or is not %s"
              .formatted(bytes.position(), RECORD_BYTES, OracleGeneralReader.NAME));
    }
  }
}
