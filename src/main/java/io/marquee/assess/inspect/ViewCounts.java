package io.marquee.assess.inspect;

import io.marquee.event.EventBatch;
import io.marquee.ingest.ViewFolder;
import io.marquee.ingest.check.MappingCheck;
import io.marquee.ingest.check.MappingWarning;
import io.marquee.ingest.text.Bytes;
import io.marquee.report.Figures;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The videos, views and nodes of a log. */
public final class ViewCounts {
  /** Ids that hold tokens are as many as the views. This many take 50 MB. */
  private static final int MAX_VIDEOS = 3_000_000;

  /** A popular title turns up early, so only the first ids are kept as text. */
  private static final int MAX_NAMED = 100_000;

  private static final int MAX_NODES = 100_000;

  private final Long2LongOpenHashMap viewsByHash = new Long2LongOpenHashMap();
  private final Long2ObjectOpenHashMap<String> names = new Long2ObjectOpenHashMap<>();
  private final Map<String, long[]> viewsByNode = new HashMap<>();
  private final MappingCheck check = new MappingCheck();
  private long views;

  /** Counts whatever the folder folds from now on. */
  public ViewCounts(ViewFolder folder) {
    folder.beforeFolding(batch -> check.observe(batch, 0));
    folder.afterFolding(this::count);
  }

  public long views() {
    return views;
  }

  /** Each video's views, in no order. */
  public long[] viewsOfEach() {
    return viewsByHash.values().toLongArray();
  }

  /** What the service would say of this mapping. */
  public List<String> doubts() {
    return videos() == MAX_VIDEOS
        ? List.of("Counting stopped at " + Figures.count(MAX_VIDEOS) + " videos.")
        : check.warnings().stream().map(MappingWarning::finding).toList();
  }

  public int videos() {
    return viewsByHash.size();
  }

  /** Ids and their views, the most viewed first. */
  Map<String, Long> topVideos(int count) {
    return top(
        names.long2ObjectEntrySet().stream()
            .map(name -> Map.entry(name.getValue(), viewsByHash.get(name.getLongKey()))),
        count);
  }

  Map<String, Long> nodes() {
    return top(
        viewsByNode.entrySet().stream().map(node -> Map.entry(node.getKey(), node.getValue()[0])),
        MAX_NODES);
  }

  private void count(EventBatch batch) {
    for (int row = 0; row < batch.size(); row++) {
      long count = batch.count(row);
      if (count == 0) {
        continue;
      }
      views += count;
      long hash = Bytes.hashVideo(0, batch, row);
      boolean fits = viewsByHash.size() < MAX_VIDEOS || viewsByHash.containsKey(hash);
      if (fits && viewsByHash.addTo(hash, count) == 0 && names.size() < MAX_NAMED) {
        names.put(hash, batch.video(row));
      }
      if (viewsByNode.size() < MAX_NODES || viewsByNode.containsKey(batch.node(row))) {
        viewsByNode.computeIfAbsent(batch.node(row), node -> new long[1])[0] += count;
      }
    }
  }

  private static Map<String, Long> top(Stream<Map.Entry<String, Long>> counts, int count) {
    Map<String, Long> top = new LinkedHashMap<>();
    counts
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(count)
        .forEach(entry -> top.put(entry.getKey(), entry.getValue()));
    return top;
  }
}
