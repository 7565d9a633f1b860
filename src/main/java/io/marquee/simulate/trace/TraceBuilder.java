package io.marquee.simulate.trace;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects numbered rows in any order, within a memory budget, and sorts them into a trace. */
public final class TraceBuilder {
  /** A size, an id or its place, and a slot of the index that numbers the ids. */
  static final int BYTES_PER_VIDEO = 48;

  private static final int MAX_ROWS = 2_000_000_000;
  private static final long MAX_REQUESTS = 1L << 62;
  private static final int BYTES_PER_ROW = Long.BYTES + Integer.BYTES;
  private static final double GUESS_MARGIN = 1.05;

  private final MemoryBudget memory;
  private final TimeColumn times;
  private int[] videos;
  private int @Nullable [] nodes;
  private long @Nullable [] counts;
  private long requests;
  private long latest;
  private boolean sorted = true;

  /** Makes room for about {@code expectedRows} at once; more may follow. */
  public TraceBuilder(double expectedRows, MemoryBudget memory) {
    requireRoom(expectedRows, memory);
    this.memory = memory;
    videos = new int[(int) expectedRows + 1];
    times = new TimeColumn(videos.length);
  }

  /** Refuses a trace of single requests at one node that would be too large to hold. */
  public static void requireRoom(double rows, MemoryBudget memory) {
    requireRoom(rows, BYTES_PER_ROW, memory);
  }

  static void requireRoom(double rows, int bytesPerRow, MemoryBudget memory) {
    memory.require(rows * bytesPerRow, "the trace");
    if (rows > MAX_ROWS) {
      throw new BadInputException("a trace may have at most " + MAX_ROWS + " rows");
    }
  }

  /** Adds a row of at least one request. */
  public void add(long time, int video, int node, long count) {
    int row = times.size();
    if (row == videos.length) {
      grow();
    }
    requests += count;
    if (requests > MAX_REQUESTS) {
      throw new BadInputException("a trace may have at most " + MAX_REQUESTS + " requests");
    }
    sorted &= time >= latest;
    latest = time;
    times.add(time);
    videos[row] = video;
    if (node != 0) {
      nodes = nodes == null ? new int[videos.length] : nodes;
      nodes[row] = node;
    }
    if (count != 1 && counts == null) {
      counts = new long[videos.length];
      Arrays.fill(counts, 0, row, 1);
    }
    if (counts != null) {
      counts[row] = count;
    }
  }

  /** The trace. Rows of one time stay in the order they were added. */
  public Trace build(Trace.Catalogue catalogue, List<String> nodeNames) {
    Trace trace = new Trace(times, videos, nodes, counts, catalogue, nodeNames);
    return sorted ? trace : sort(trace, memory);
  }

  static Trace sort(Trace unsorted, MemoryBudget memory) {
    int rows = unsorted.rows();
    memory.require(2.0 * unsorted.heapBytes() + (double) rows * BYTES_PER_ROW, "sorting the trace");
    long[] times = new long[rows];
    int[] order = new int[rows];
    for (int row = 0; row < rows; row++) {
      times[row] = unsorted.time(row);
      order[row] = row;
    }
    LongArrays.radixSortIndirect(order, times, true);
    TraceBuilder builder = new TraceBuilder(rows, memory);
    for (int row : order) {
      builder.add(times[row], unsorted.video(row), unsorted.node(row), unsorted.count(row));
    }
    return builder.build(unsorted.catalogue(), unsorted.nodeNames());
  }

  /**
   * Makes room for the rows of a whole input, of which this share has been added. That spares
   * copying the columns again and again. It is a guess, so it is dropped if memory is short.
   */
  void expectRest(double shareAdded) {
    double rows = times.size() / shareAdded * GUESS_MARGIN;
    if (rows > videos.length
        && rows < MAX_ROWS
        && rows * growingBytesPerRow() < memory.bytes() / 4.0) {
      resize((int) rows);
    }
  }

  private void grow() {
    long capacity = videos.length * 3L / 2 + 1;
    requireRoom((double) capacity, growingBytesPerRow(), memory);
    resize((int) capacity);
  }

  /** A column and its larger copy are both alive for a moment. */
  private int growingBytesPerRow() {
    int optional = (nodes == null ? 0 : Integer.BYTES) + (counts == null ? 0 : Long.BYTES);
    return BYTES_PER_ROW + optional + Integer.BYTES;
  }

  private void resize(int capacity) {
    times.resize(capacity);
    videos = Arrays.copyOf(videos, capacity);
    nodes = nodes == null ? null : Arrays.copyOf(nodes, videos.length);
    counts = counts == null ? null : Arrays.copyOf(counts, videos.length);
  }
}
