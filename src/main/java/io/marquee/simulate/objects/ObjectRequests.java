package io.marquee.simulate.objects;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.guide.PositionInTitle;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.request.LoggedRequest;
import io.marquee.ingest.request.LoggedRequest.Slice;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.VideoRules;
import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.report.Figures;
import io.marquee.simulate.trace.Trace;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficTotals;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Turns each accepted row of a log into requests for one object, or for the slices it spans. */
final class ObjectRequests {
  private static final int MAX_NODES = 100_000;
  private static final int MAX_VIDEOS = 2_000_000;
  private static final long MAX_REQUESTS_A_ROW = 1_000_000;

  /** A few objects change size, as a live playlist does, or are never sent whole. */
  private static final double NOTABLE_SHARE = 0.05;

  private final CacheKey cacheKey;
  private final long sliceBytes;
  private final SpatialSample sample;
  private final TrafficTotals totals = new TrafficTotals();
  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private final LongOpenHashSet videos = new LongOpenHashSet();
  private long rows;
  private long unplacedRanges;
  private long withQuery;
  private boolean weighted;

  // Of the row in hand.
  private long timeMicros;
  private int node;
  private CacheStatus status = CacheStatus.UNKNOWN;
  private long title;
  private Supplier<PositionInTitle> place = () -> PositionInTitle.WHOLE;

  ObjectRequests(CacheKey cacheKey, long sliceBytes, SpatialSample sample) {
    this.cacheKey = cacheKey;
    this.sliceBytes = sliceBytes;
    this.sample = sample;
  }

  /** Takes the row just read, whose event is the batch's last. */
  void add(EventReader reader, EventBatch batch) {
    int row = batch.size() - 1;
    rows++;
    timeMicros = batch.time(row);
    node = nodeOf(batch.node(row));
    status = batch.cache(row);
    long video = Bytes.hashVideo(0, batch, row);
    if (videos.size() < MAX_VIDEOS) {
      videos.add(video);
    }
    title = video;
    if (sample.titles != null) {
      LoggedRequest request = reader.request();
      place =
          () ->
              request.hasUrl()
                  ? PositionInTitle.of(request.url().pathWithoutTokens(), batch.video(row))
                  : PositionInTitle.WHOLE;
    }
    if (reader.request().hasUrl()) {
      weighted |= batch.count(row) > 1;
      // A title that the query names keeps its objects apart. One that a player names does not.
      addRequest(reader.request(), reader.reason().equals(VideoRules.BY_CMCD) ? 0 : video);
      return;
    }
    long size = batch.videoSize(row);
    long sent =
        batch.bytes(row) == Event.UNKNOWN
            ? Math.max(0, size)
            : batch.bytes(row) / Math.max(1, batch.count(row));
    requireFew(batch.count(row), "requests");
    // A row of no requests still makes its node known.
    totals.add(node, timeMicros, 0, 0, status);
    for (long i = 0; i < batch.count(row); i++) {
      addTransfer(video, 0, sent, sent, size);
    }
  }

  Traffic toTraffic(String name, List<String> faults, MemoryBudget memory) {
    if (rows == 0) {
      throw new BadInputException(
          name + " has no request for a video; inspect shows what was ignored");
    }
    if (totals.whole().bytes() == 0) {
      throw new BadInputException(name + " shows no bytes; objects need the bytes sent, or a size");
    }
    Trace trace = sample.toTrace(List.copyOf(nodes.keySet()), totals, videos.size(), memory);
    List<String> warnings = new ArrayList<>(faults);
    double objects = trace.catalogue().count();
    if (unplacedRanges > NOTABLE_SHARE * (double) rows
        && sample.unstated > NOTABLE_SHARE * objects) {
      warnings.add(
          "%s of the requests are ranges that show neither their place nor their file's size, so"
                  .formatted(Figures.percent((double) unplacedRanges / (double) rows))
              + " files are taken to be too small; log Content-Range");
    }
    if (sample.conflicting > NOTABLE_SHARE * objects) {
      warnings.add(
          "%s of the objects come in more than one size, and take the largest; %s"
              .formatted(
                  Figures.percent(sample.conflicting / objects),
                  withQuery > 0
                      ? "if the query tells them apart, add it to cache-key"
                      : "they may be live playlists, or need host in cache-key"));
    }
    if (weighted) {
      warnings.add(
          "the log is sampled by request, so it hides repeats, and every hit ratio is too low");
    }
    return Traffic.real(trace, warnings);
  }

  private void addRequest(LoggedRequest request, long video) {
    long key = cacheKey.hash(video, request);
    long size = request.fileSize();
    long promised = request.contentLength();
    long sent =
        request.bytesSent() != Event.UNKNOWN
            ? request.bytesSent()
            : Math.max(0, promised >= 0 ? promised : size);
    withQuery += request.hasQuery() ? 1 : 0;
    Slice slice = request.slice();
    if (slice != null) {
      addObject(slice.key(key), sent, slice.bytes(), true);
      return;
    }
    long first = request.firstByte();
    unplacedRanges += first < 0 && size == Event.UNKNOWN ? 1 : 0;
    addTransfer(key, Math.max(0, first), sent, Math.max(sent, promised), size);
  }

  /** {@code length} is what the response would have been if the viewer had waited for it. */
  private void addTransfer(long key, long first, long sent, long length, long fileSize) {
    boolean stated = fileSize > 0;
    long size = stated ? fileSize : first + length;
    if (sliceBytes == 0) {
      addObject(key, sent, size, stated);
      return;
    }
    // Some logs count the headers among the bytes sent.
    long end = Math.min(first + sent, size);
    requireFew((end - first) / sliceBytes, "slices");
    long start = first - first % sliceBytes;
    do {
      long sliceEnd = Math.min(start + sliceBytes, size);
      long part = Math.max(0, Math.min(end, sliceEnd) - Math.max(first, start));
      Slice slice = new Slice(start, Math.max(0, sliceEnd - start));
      addObject(slice.key(key), part, slice.bytes(), stated || slice.bytes() == sliceBytes);
      start += sliceBytes;
    } while (start < end);
  }

  private void addObject(long key, long sent, long size, boolean stated) {
    totals.add(node, timeMicros, 1, sent, status);
    sample.add(timeMicros, node, key, sent, size, stated);
    if (sample.titles != null && sample.isKept(key)) {
      sample.titles.addObject(key, title, place);
    }
  }

  private int nodeOf(String name) {
    Integer known = nodes.get(name);
    if (known == null && nodes.size() == MAX_NODES) {
      throw new BadInputException("a log may name at most " + MAX_NODES + " nodes");
    }
    return known != null ? known : nodes.computeIfAbsent(name, key -> nodes.size());
  }

  private static void requireFew(long count, String what) {
    if (count > MAX_REQUESTS_A_ROW) {
      throw new BadInputException("a row may stand for at most " + MAX_REQUESTS_A_ROW + " " + what);
    }
  }
}
