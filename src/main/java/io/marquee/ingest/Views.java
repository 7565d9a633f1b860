package io.marquee.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.ingest.text.Bytes;
import io.marquee.input.BadInputException;
import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import java.time.Duration;

/**
 * Folds requests into views: a request counts unless the same viewer asked the same node for the
 * same video within the idle window, before or after it. Not thread-safe.
 *
 * <p>Event time is cut into slots one window long, and the table holds the first and last request
 * of each (node, video, viewer, slot). A request need only look at its own slot and the two beside
 * it, so a batch that arrives hours late folds like any other. Nothing expires by the clock: when
 * the table is full, the slot that has gone longest without a request makes room.
 */
public final class Views {
  /** Fills a table of 2^20 places, which takes 24 MB. */
  public static final int DEFAULT_CAPACITY = 750_000;

  private static final long ABSENT = -1;
  private static final long MILLI = 1000;
  private static final long SLOT_STRIDE = 0x9e3779b97f4a7c15L;

  /** Each value is two offsets into the slot, in ms: the first request's, then the last's. */
  private final Long2LongLinkedOpenHashMap slots = new Long2LongLinkedOpenHashMap();

  private final long idleMillis;
  private final int capacity;

  public Views(Duration idle, int capacity) {
    if (idle.compareTo(Duration.ofSeconds(1)) < 0 || Micros.of(idle) > 7 * Micros.DAY) {
      throw new BadInputException("view-idle must be from 1s to 7d");
    }
    this.idleMillis = idle.toMillis();
    this.capacity = capacity;
    slots.defaultReturnValue(ABSENT);
  }

  /** Sets to 0 the count of each request that is part of a view already counted. */
  public void fold(EventBatch batch) {
    if (!batch.hasViewers()) {
      return;
    }
    long[] nodes = batch.nodes().stream().mapToLong(Views::hash).toArray();
    for (int row : TimeOrder.of(batch)) {
      if (batch.viewer(row) != EventBatch.NO_VIEWER && batch.count(row) > 0) {
        long seed = batch.viewer(row) ^ nodes[batch.nodeIndex(row)];
        long key = Bytes.hash(seed, batch.videoText(), batch.videoStart(row), batch.videoEnd(row));
        if (!startsView(key, batch.time(row) / MILLI)) {
          batch.setCount(row, 0);
        }
      }
    }
    batch.forgetViewers();
  }

  /**
   * Mixes each viewer's hash with the video. Requests fold as before, but nothing in a stored batch
   * shows that two videos had the same viewer.
   */
  public static void unlink(EventBatch batch) {
    for (int row = 0; batch.hasViewers() && row < batch.size(); row++) {
      long viewer = batch.viewer(row);
      if (viewer != EventBatch.NO_VIEWER) {
        long mixed =
            Bytes.hash(viewer, batch.videoText(), batch.videoStart(row), batch.videoEnd(row));
        // Dropping half the bits is what makes this one-way.
        batch.setViewer(row, mixed >>> Integer.SIZE | 1L << Integer.SIZE);
      }
    }
  }

  public void write(Output out) {
    out.putCount(idleMillis);
    out.putCount(slots.size());
    for (Long2LongMap.Entry slot : slots.long2LongEntrySet()) {
      out.putLong(slot.getLongKey());
      out.putLong(slot.getLongValue());
    }
  }

  /** Under another idle window the slots mean nothing, and views under way count once more. */
  public void read(Input in) {
    boolean sameWindow = in.getCount() == idleMillis;
    for (int left = in.getSize(); left > 0; left--) {
      long key = in.getLong();
      long span = in.getLong();
      if (sameWindow && left <= capacity) {
        slots.put(key, span);
      }
    }
  }

  public int size() {
    return slots.size();
  }

  private boolean startsView(long viewKey, long millis) {
    long offset = millis % idleMillis;
    long key = viewKey + millis / idleMillis * SLOT_STRIDE;
    long own = slots.get(key);
    if (own != ABSENT) {
      slots.putAndMoveToLast(key, span(Math.min(first(own), offset), Math.max(last(own), offset)));
      return false;
    }
    long before = slots.get(key - SLOT_STRIDE);
    long after = slots.get(key + SLOT_STRIDE);
    if (slots.size() >= capacity) {
      slots.removeFirstLong();
    }
    slots.put(key, span(offset, offset));
    return (before == ABSENT || last(before) < offset)
        && (after == ABSENT || first(after) > offset);
  }

  private static long span(long first, long last) {
    return (first << Integer.SIZE) | last;
  }

  private static long first(long span) {
    return span >>> Integer.SIZE;
  }

  private static long last(long span) {
    return (int) span;
  }

  private static long hash(String node) {
    byte[] text = node.getBytes(UTF_8);
    return Bytes.hash(0, text, 0, text.length);
  }
}
