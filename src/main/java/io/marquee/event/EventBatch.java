package io.marquee.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Events in arrival order, held as columns: 16 bytes each plus the id, and no object per event. The
 * fields are those of {@link Event}; whoever adds one has checked it. Not thread-safe.
 */
public final class EventBatch {
  /** The {@link #viewer} of an event that counts as it is. */
  public static final long NO_VIEWER = 0;

  private static final CacheStatus[] STATUSES = CacheStatus.values();
  private static final int BYTES_PER_NODE = 256;

  private final LongArrayList times = new LongArrayList();
  private final IntArrayList videoEnds = new IntArrayList();
  private final IntArrayList nodeIndexes = new IntArrayList();
  private final List<String> nodeNames = new ArrayList<>();
  private final Object2IntOpenHashMap<String> indexOfNode = new Object2IntOpenHashMap<>();
  private final OptionalColumn counts = new OptionalColumn(1);
  private final OptionalColumn sizes = new OptionalColumn(Event.UNKNOWN);
  private final OptionalColumn bytesSent = new OptionalColumn(Event.UNKNOWN);
  private final OptionalColumn statuses = new OptionalColumn(CacheStatus.UNKNOWN.ordinal());
  private final OptionalColumn viewers = new OptionalColumn(NO_VIEWER);
  private final RequestDetails details = new RequestDetails();
  private final BitSet stamped = new BitSet();
  private long backfillEnd;
  private byte[] videoText = ByteArrays.EMPTY_ARRAY;

  public static EventBatch of(List<Event> events) {
    EventBatch batch = new EventBatch();
    events.forEach(batch::add);
    return batch;
  }

  public void add(Event event) {
    byte[] video = event.video().getBytes(UTF_8);
    int row = add(event.time(), video, 0, video.length, event.node());
    setCount(row, event.count());
    setVideoSize(row, event.size());
    setDelivery(row, event.bytes(), event.cache());
  }

  /** Adds one request for the video whose UTF-8 id is in the given range, and returns its row. */
  public int add(long time, byte[] video, int offset, int length, String node) {
    int start = videoStart(size());
    videoText = ByteArrays.grow(videoText, start + length);
    System.arraycopy(video, offset, videoText, start, length);
    videoEnds.add(start + length);
    times.add(time);
    int nodeIndex = indexOfNode.getOrDefault(node, -1);
    if (nodeIndex < 0) {
      nodeIndex = nodeNames.size();
      nodeNames.add(node);
      indexOfNode.put(node, nodeIndex);
    }
    nodeIndexes.add(nodeIndex);
    return times.size() - 1;
  }

  /** Adds a copy of another batch's row, and returns its row here. */
  public int add(EventBatch from, int fromRow) {
    int start = from.videoStart(fromRow);
    return add(from, fromRow, from.videoText, start, from.videoEnd(fromRow) - start);
  }

  /** Adds a copy of another batch's row under another id, and returns its row here. */
  public int addAs(String video, EventBatch from, int fromRow) {
    byte[] text = video.getBytes(UTF_8);
    return add(from, fromRow, text, 0, text.length);
  }

  private int add(EventBatch from, int fromRow, byte[] video, int offset, int length) {
    int row = add(from.time(fromRow), video, offset, length, from.node(fromRow));
    setCount(row, from.count(fromRow));
    setVideoSize(row, from.videoSize(fromRow));
    setDelivery(row, from.bytes(fromRow), from.cache(fromRow));
    setViewer(row, from.viewer(fromRow));
    details.copy(row, from.details, fromRow);
    return row;
  }

  /** Adds requests for videos that are held elsewhere, which count in their node's total alone. */
  public void addBackground(long time, String node, long count) {
    setCount(add(time, ByteArrays.EMPTY_ARRAY, 0, 0, node), count);
  }

  /** A background row has no id. Only the log of a cluster has any. */
  public boolean isBackground(int row) {
    return videoStart(row) == videoEnd(row);
  }

  /** A copy of the rows from {@code from} up to {@code to}. */
  public EventBatch slice(int from, int to) {
    EventBatch slice = new EventBatch();
    slice.backfillEnd = backfillEnd;
    for (int row = from; row < to; row++) {
      slice.add(this, row);
    }
    return slice;
  }

  /**
   * This folded batch with each request under the id that its view counted under, so that its bytes
   * go with the view. That differs from its own id only where a view began without its content id.
   */
  public EventBatch byView() {
    if (!details.isAnyViewedByUrl()) {
      return this;
    }
    EventBatch credited = slice(0, 0);
    for (int row = 0; row < size(); row++) {
      if (details.isViewedByUrl(row)) {
        credited.addAs(details.urlVideo(row), this, row);
      } else {
        credited.add(this, row);
      }
    }
    return credited;
  }

  public RequestDetails details() {
    return details;
  }

  /** Says that a row came with no time, and has that of its arrival. A copy is not so marked. */
  public void markStamped(int row) {
    stamped.set(row);
  }

  public boolean isStamped(int row) {
    return stamped.get(row);
  }

  public void setCount(int row, long count) {
    counts.set(row, count);
  }

  public void setVideoSize(int row, long size) {
    sizes.set(row, size);
  }

  public void setDelivery(int row, long bytes, CacheStatus cache) {
    bytesSent.set(row, bytes);
    statuses.set(row, cache.ordinal());
  }

  public void setViewer(int row, long viewerHash) {
    viewers.set(row, viewerHash);
  }

  /** A hash of who asked, kept only until requests are folded into views. */
  public long viewer(int row) {
    return viewers.get(row);
  }

  public boolean hasViewers() {
    return viewers.memoryBytes() > 0;
  }

  public void forgetViewers() {
    viewers.clear();
    details.forgetViewers();
  }

  /** About how much heap the batch holds, spare room included. */
  public long memoryBytes() {
    return videoText.length
        + (long) Long.BYTES * times.elements().length
        + (long) Integer.BYTES * (videoEnds.elements().length + nodeIndexes.elements().length)
        + (long) BYTES_PER_NODE * nodeNames.size()
        + details.memoryBytes()
        + optionalColumns().stream().mapToLong(OptionalColumn::memoryBytes).sum();
  }

  /**
   * Says that the batch is part of a backfill that goes on to this time. That changes no forecast,
   * and only spares work whose result the later events would replace.
   */
  public void setBackfillEnd(long time) {
    backfillEnd = time;
  }

  /** Zero unless the batch is part of a backfill. */
  public long backfillEnd() {
    return backfillEnd;
  }

  public int size() {
    return times.size();
  }

  public boolean isEmpty() {
    return times.isEmpty();
  }

  public long time(int row) {
    return times.getLong(row);
  }

  public long count(int row) {
    return counts.get(row);
  }

  public long videoSize(int row) {
    return sizes.get(row);
  }

  public long bytes(int row) {
    return bytesSent.get(row);
  }

  public CacheStatus cache(int row) {
    return STATUSES[(int) statuses.get(row)];
  }

  public String video(int row) {
    return new String(videoText, videoStart(row), videoEnd(row) - videoStart(row), UTF_8);
  }

  /**
   * Every row's id in UTF-8, end to end. This is the batch's own array: read it, do not keep it.
   */
  public byte[] videoText() {
    return videoText;
  }

  public int videoStart(int row) {
    return row == 0 ? 0 : videoEnds.getInt(row - 1);
  }

  public int videoEnd(int row) {
    return videoEnds.getInt(row);
  }

  public String node(int row) {
    return nodeNames.get(nodeIndex(row));
  }

  /** The row's place in {@link #nodes()}. */
  public int nodeIndex(int row) {
    return nodeIndexes.getInt(row);
  }

  /** The nodes of this batch, in order of first appearance. */
  public List<String> nodes() {
    return Collections.unmodifiableList(nodeNames);
  }

  public Event event(int row) {
    return new Event(
        time(row), video(row), node(row), count(row), videoSize(row), bytes(row), cache(row));
  }

  public List<Event> events() {
    return IntStream.range(0, size()).mapToObj(this::event).toList();
  }

  /** Empties the batch for reuse. */
  public void clear() {
    backfillEnd = 0;
    times.clear();
    videoEnds.clear();
    nodeIndexes.clear();
    nodeNames.clear();
    indexOfNode.clear();
    details.clear();
    stamped.clear();
    optionalColumns().forEach(OptionalColumn::clear);
  }

  private List<OptionalColumn> optionalColumns() {
    return List.of(counts, sizes, bytesSent, statuses, viewers);
  }
}
