package io.marquee.simulate.trace;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import io.marquee.ingest.title.SegmentedTitles;
import io.marquee.job.MemoryBudget;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Makes a trace of batches of events, which may come in any order. Not thread-safe. */
public final class EventCollector implements Consumer<EventBatch> {
  private static final int FIRST_ROWS = 1024;
  private static final int BYTES_PER_EARLY_SIZE = 100;

  private final MemoryBudget memory;
  private final TraceBuilder rows;
  private final TextIds videos;
  private final IdTable nodes = new IdTable();
  private final LongArrayList sizes = new LongArrayList();

  /** Sizes given for videos with no request yet, which must stay out of the catalogue. */
  private final Map<String, Long> earlySizes = new HashMap<>();

  private final SegmentedTitles segmented = new SegmentedTitles(Long.MAX_VALUE);

  /** The videos that an event has given a size. Unlike the sizes, it stays in the cache. */
  private final BitSet sized = new BitSet();

  private final BitSet estimated = new BitSet();
  private long idBytes;

  public EventCollector(MemoryBudget memory) {
    this.memory = memory;
    this.videos = new TextIds(memory);
    this.rows = new TraceBuilder(FIRST_ROWS, memory);
  }

  @Override
  public void accept(EventBatch batch) {
    segmented.learn(batch, 0, batch.size());
    int[] nodeNumbers = batch.nodes().stream().mapToInt(nodes::intern).toArray();
    for (int from = 0; from < batch.size(); from += NumericIds.STRIDE) {
      int to = Math.min(batch.size(), from + NumericIds.STRIDE);
      videos.prefetch(batch, from, to);
      addRows(batch, from, to, nodeNumbers);
    }
    memory.require(
        idBytes
            + segmented.memoryBytes()
            + (double) (videos.size() + nodes.size()) * TraceBuilder.BYTES_PER_VIDEO,
        "the trace's ids");
  }

  /** Makes room at once for all the rows, given the share of the input that has been read. */
  void expectRest(double shareRead) {
    rows.expectRest(shareRead);
  }

  public boolean isEmpty() {
    return videos.size() == 0;
  }

  public List<String> videos() {
    return IntStream.range(0, videos.size()).mapToObj(videos.ids()).toList();
  }

  /** Takes each size that is not {@link Event#UNKNOWN} over the one that the events gave. */
  public void overrideSizes(ToLongFunction<String> sizeOf) {
    for (int video = 0; video < videos.size(); video++) {
      long size = sizeOf.applyAsLong(videos.ids().apply(video));
      sizes.set(video, size == Event.UNKNOWN ? sizes.getLong(video) : size);
    }
  }

  /** Notes that a size given to {@link #overrideSizes} is an estimate, for each that is. */
  public void markEstimates(Predicate<String> isEstimated) {
    IntStream.range(0, videos.size())
        .filter(video -> isEstimated.test(videos.ids().apply(video)))
        .forEach(estimated::set);
  }

  /** What the user should know of the trace that {@link #toTrace} made. */
  public List<String> warnings() {
    return estimated.isEmpty()
        ? List.of()
        : List.of(
            "the sizes of %d of the %d videos are estimated, each as the sum of its objects that were requested"
                .formatted(estimated.cardinality(), videos.size()));
  }

  /** A segmented title that was given no size gets an estimate. */
  public Trace toTrace() {
    for (int video = 0; segmented.count() > 0 && video < videos.size(); video++) {
      if (sizes.getLong(video) == Event.UNKNOWN) {
        sizes.set(video, segmented.sizeForReplay(videos.ids().apply(video)));
        estimated.set(video, sizes.getLong(video) != Event.UNKNOWN);
      }
    }
    return rows.build(
        new Trace.Catalogue(videos.size(), videos.ids(), sizes.toLongArray()),
        IntStream.range(0, nodes.size()).mapToObj(nodes::id).toList());
  }

  private void addRows(EventBatch batch, int from, int to, int[] nodeNumbers) {
    for (int row = from; row < to; row++) {
      long count = batch.count(row);
      int video = videos.number(batch, row, count > 0);
      if (video == sizes.size()) {
        addVideo(batch, row);
      }
      if (batch.videoSize(row) != Event.UNKNOWN && !segmented.isSizeOfOneFile(batch, row)) {
        noteSize(batch, row, video);
      }
      if (count > 0) {
        rows.add(batch.time(row), video, nodeNumbers[batch.nodeIndex(row)], count);
      }
    }
  }

  private void addVideo(EventBatch batch, int row) {
    Long early = earlySizes.isEmpty() ? null : earlySizes.remove(batch.video(row));
    sizes.add(early == null ? Event.UNKNOWN : early.longValue());
    idBytes += batch.videoEnd(row) - batch.videoStart(row);
  }

  /** A video has one size throughout: the first that the events give. */
  private void noteSize(EventBatch batch, int row, int video) {
    long size = batch.videoSize(row);
    if (video == NumericIds.ABSENT) {
      if (earlySizes.putIfAbsent(batch.video(row), size) == null) {
        idBytes += BYTES_PER_EARLY_SIZE + batch.videoEnd(row) - batch.videoStart(row);
      }
    } else if (!sized.get(video)) {
      sized.set(video);
      if (sizes.getLong(video) == Event.UNKNOWN) {
        sizes.set(video, size);
      }
    }
  }
}
