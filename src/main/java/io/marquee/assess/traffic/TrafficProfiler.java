package io.marquee.assess.traffic;

import io.marquee.assess.inspect.RowCounts;
import io.marquee.assess.inspect.ViewCounts;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.ServedObject;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.ViewFolder;
import io.marquee.ingest.request.LoggedRequest;
import io.marquee.ingest.text.Bytes;
import io.marquee.simulate.trace.LogFiles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Builds a {@link TrafficProfile} from a log's rows as they are read, in bounded memory. */
public final class TrafficProfiler implements LogFiles.RowVisitor {
  /** Past this many rows, one in {@link #RENDITION_STRIDE} is enough for the renditions' shares. */
  private static final int ALL_RENDITION_ROWS = 50_000;

  private static final int RENDITION_STRIDE = 31;
  private static final int DEPTH_STEPS = 20;
  private static final int MIN_MEASURED_VIEWS = 20;

  private final RowCounts rows = new RowCounts();
  private final ViewCounts views;
  private final WatchDepth depth;
  private final RenditionShares renditions = new RenditionShares();

  /** The reader of the log gives {@code folder} the same rows. */
  public TrafficProfiler(ViewFolder folder, Duration viewIdle) {
    views = new ViewCounts(folder);
    depth = new WatchDepth(viewIdle);
  }

  @Override
  public void visit(EventReader reader, EventBatch batch) {
    rows.add(reader, batch);
    if (reader.outcome() != EventReader.Outcome.ACCEPTED) {
      return;
    }
    int row = batch.size() - 1;
    long object = batch.details().object(row);
    if (reader.request().hasUrl()
        && (object == ServedObject.NONE || ServedObject.kind(object).isMedia())) {
      addMedia(
          reader.request(),
          batch,
          row,
          object != ServedObject.NONE && ServedObject.kind(object) == ServedObject.Kind.SEGMENT);
    }
  }

  public RowCounts rows() {
    return rows;
  }

  /** What the service would say of the mapping. */
  public List<String> doubts() {
    return views.doubts();
  }

  /** For when the last row has been read and folded. */
  public TrafficProfile profile() {
    long[] ofEach = views.viewsOfEach();
    Arrays.sort(ofEach);
    double once = (double) Arrays.stream(ofEach).filter(count -> count == 1).count();
    return new TrafficProfile(
        views.videos(),
        views.views(),
        once / Math.max(1, ofEach.length),
        ranks(ofEach),
        reach(depth.shares()),
        renditions.shares());
  }

  private void addMedia(LoggedRequest request, EventBatch batch, int row, boolean isSegment) {
    long bytes = Math.max(0, batch.bytes(row));
    long title = Bytes.hashVideo(0, batch, row);
    if (depth.wants(title) && batch.viewer(row) != EventBatch.NO_VIEWER) {
      long fileSize = isSegment ? Event.UNKNOWN : request.fileSize();
      depth.add(title, batch.viewer(row), batch.time(row), bytes, fileSize);
    }
    int stride = rows.accepted() <= ALL_RENDITION_ROWS ? 1 : RENDITION_STRIDE;
    if (rows.accepted() % stride == 0) {
      renditions.add(request.url().pathWithoutTokens(), batch.video(row), (double) bytes * stride);
    }
  }

  private List<TrafficProfile.Rank> ranks(long[] rising) {
    List<TrafficProfile.Rank> ranks = new ArrayList<>();
    long sum = 0;
    for (int rank = 1; rank <= rising.length; rank++) {
      sum += rising[rising.length - rank];
      if (Integer.bitCount(rank) == 1 || rank == rising.length) {
        ranks.add(new TrafficProfile.Rank(rank, (double) sum / (double) views.views()));
      }
    }
    return ranks;
  }

  private static double[] reach(double[] shares) {
    if (shares.length < MIN_MEASURED_VIEWS) {
      return new double[0];
    }
    return IntStream.rangeClosed(0, DEPTH_STEPS)
        .mapToDouble(
            step ->
                (double) Arrays.stream(shares).filter(share -> share * DEPTH_STEPS >= step).count()
                    / shares.length)
        .toArray();
  }
}
