package io.marquee.assess.inspect;

import io.marquee.assess.infer.PatternInference;
import io.marquee.assess.infer.ViewerSample;
import io.marquee.event.EventBatch;
import io.marquee.ingest.EventFiles;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.ViewFolder;
import io.marquee.ingest.video.VideoRules;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.LogFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/**
 * How a log is read. The counts are those under {@code patterns}.
 *
 * @param patterns in order; empty where the default rules are right
 * @param titles the most viewed
 * @param sampledShare the share of viewers that the patterns were worked out from
 */
public record Inspection(
    String format,
    long videos,
    long views,
    List<String> patterns,
    List<String> warnings,
    long rows,
    long accepted,
    long rejected,
    List<RowCounts.Ignored> ignored,
    List<Node> nodes,
    List<Title> titles,
    double sampledShare) {
  public record Node(String node, long views) {}

  /** The URLs are paths, with stars for whatever looks like a signature. */
  public record Title(String video, long views, List<String> urls) {}

  private static final int TITLES_SHOWN = 10;
  private static final int URLS_SHOWN = 3;

  /** With {@code fromScratch}, even URLs that the default rules read right get patterns. */
  public static Inspection of(
      LogFiles given, boolean fromScratch, long nowMicros, Progress progress) throws IOException {
    ViewerSample sample = ViewerSampler.sample(given, () -> nowMicros, progress.part(0, 0.2));
    progress.update("working out the layouts", 0.2);
    PatternInference inference = PatternInference.of(sample, fromScratch);
    LogFiles logs = given.withPatternsFirst(inference.patterns());
    RowCounts rows = new RowCounts();
    ViewFolder folder = new ViewFolder(logs.mapping().viewIdle());
    ViewCounts views = new ViewCounts(folder);
    List<String> warnings = count(logs, nowMicros, rows, folder, progress.part(0.25, 1));
    warnings.addAll(0, inference.warnings().isEmpty() ? views.doubts() : inference.warnings());
    warnings.addAll(rows.warnings());
    return new Inspection(
        rows.format(),
        views.videos(),
        views.views(),
        logs.mapping().patterns(),
        warnings,
        rows.rows(),
        rows.accepted(),
        rows.rejected(),
        rows.ignored(),
        views.nodes().entrySet().stream()
            .map(each -> new Node(each.getKey(), each.getValue()))
            .toList(),
        titles(views.topVideos(TITLES_SHOWN), sample, logs.mapping()),
        sample.share());
  }

  /** Counts in time order, as {@code send} does, and returns warnings of the rows left out. */
  private static List<String> count(
      LogFiles logs, long nowMicros, RowCounts rows, ViewFolder folder, Progress progress)
      throws IOException {
    DoubleConsumer reading = share -> progress.update("mapping URLs to videos", 0.8 * share);
    try (EventFiles events =
        EventFiles.requests(
            logs.files(), logs.mapping(), logs.source(), nowMicros, reading, rows::add)) {
      EventBatch batch = new EventBatch();
      for (long done = 0; events.next(batch); done += batch.size()) {
        progress.update("counting views", 0.8 + 0.2 * (double) done / (double) events.accepted());
        folder.fold(batch);
      }
      return events.warnings().stream()
          .map(logs::withNames)
          .collect(Collectors.toCollection(ArrayList::new));
    }
  }

  private static List<Title> titles(Map<String, Long> top, ViewerSample sample, Mapping mapping) {
    VideoRules rules = new VideoRules(mapping.patterns(), mapping.keepHost());
    Map<String, List<String>> urls = sample.urlsOf(top.keySet(), rules, URLS_SHOWN);
    return top.entrySet().stream()
        .map(
            each ->
                new Title(
                    each.getKey(), each.getValue(), urls.getOrDefault(each.getKey(), List.of())))
        .toList();
  }
}
