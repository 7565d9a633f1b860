package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import java.util.Arrays;

/**
 * A batch as the journal holds it: its nodes, then its rows. A row is its node and which optional
 * fields follow, the time since the row before, the id, and those fields.
 */
final class BatchFormat {
  private static final int COUNT = 1;
  private static final int DETAILS = 2;
  private static final int VIEWER = 4;
  private static final int FIELD_BITS = 3;

  private BatchFormat() {}

  static void write(Output out, EventBatch batch) {
    out.putCount(batch.nodes().size());
    batch.nodes().forEach(out::putText);
    out.putCount(batch.size());
    long previous = 0;
    for (int row = 0; row < batch.size(); row++) {
      int fields = fieldsOf(batch, row);
      out.putCount((long) batch.nodeIndex(row) << FIELD_BITS | fields);
      out.putSigned(batch.time(row) - previous);
      previous = batch.time(row);
      out.putBytes(
          batch.videoText(), batch.videoStart(row), batch.videoEnd(row) - batch.videoStart(row));
      if ((fields & COUNT) != 0) {
        out.putCount(batch.count(row));
      }
      if ((fields & DETAILS) != 0) {
        out.putSigned(batch.videoSize(row));
        out.putSigned(batch.bytes(row));
        out.putCount(codeOf(batch.cache(row)));
      }
      if ((fields & VIEWER) != 0) {
        out.putLong(batch.viewer(row));
      }
    }
  }

  static EventBatch read(Input in) {
    String[] nodes = new String[in.getSize()];
    Arrays.setAll(nodes, node -> in.getText());
    EventBatch batch = new EventBatch();
    long time = 0;
    for (int left = in.getSize(); left > 0; left--) {
      long head = in.getCount();
      time += in.getSigned();
      byte[] video = in.getBytes();
      int row = batch.add(time, video, 0, video.length, nodes[(int) (head >>> FIELD_BITS)]);
      if ((head & COUNT) != 0) {
        batch.setCount(row, in.getCount());
      }
      if ((head & DETAILS) != 0) {
        batch.setVideoSize(row, in.getSigned());
        batch.setDelivery(row, in.getSigned(), statusOf(in.getSize()));
      }
      if ((head & VIEWER) != 0) {
        batch.setViewer(row, in.getLong());
      }
    }
    return batch;
  }

  private static int fieldsOf(EventBatch batch, int row) {
    boolean detailed =
        batch.videoSize(row) != Event.UNKNOWN
            || batch.bytes(row) != Event.UNKNOWN
            || batch.cache(row) != CacheStatus.UNKNOWN;
    return (batch.count(row) == 1 ? 0 : COUNT)
        | (detailed ? DETAILS : 0)
        | (batch.viewer(row) == EventBatch.NO_VIEWER ? 0 : VIEWER);
  }

  static int codeOf(CacheStatus status) {
    return switch (status) {
      case UNKNOWN -> 0;
      case HIT -> 1;
      case MISS -> 2;
    };
  }

  private static CacheStatus statusOf(int code) {
    return switch (code) {
      case 1 -> CacheStatus.HIT;
      case 2 -> CacheStatus.MISS;
      default -> CacheStatus.UNKNOWN;
    };
  }
}
