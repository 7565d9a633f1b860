package io.marquee.assess.inspect;

import io.marquee.assess.infer.UrlMasking;
import io.marquee.event.EventBatch;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.request.LoggedRequest;
import io.marquee.ingest.video.VideoRules;
import io.marquee.report.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a log's rows are, and what became of them. */
public final class RowCounts {
  /** Rows that were ignored for one reason. The example is a path, or empty. */
  public record Ignored(String reason, long rows, String example) {}

  private static final int MAX_REASONS = 50;

  private static final class Count {
    long rows;
    String example = "";
  }

  private final Map<String, Count> formats = new LinkedHashMap<>();
  private final Map<String, Count> ignored = new LinkedHashMap<>();
  private long rows;
  private long accepted;
  private long rejected;
  private long byUrl;
  private long byCmcd;
  private long withoutViewer;

  /** Takes the row just read. If it was accepted, its event is the batch's last. */
  public void add(EventReader reader, EventBatch batch) {
    rows++;
    if (reader.outcome() == EventReader.Outcome.REJECTED) {
      rejected++;
      return;
    }
    formats.computeIfAbsent(reader.format(), format -> new Count()).rows++;
    String reason = reader.reason();
    if (reader.outcome() == EventReader.Outcome.IGNORED) {
      addIgnored(reason, reader.request());
      return;
    }
    accepted++;
    if (reason.equals(VideoRules.BY_CMCD)) {
      byCmcd++;
    } else if (!reason.equals(VideoRules.BY_RECORD)) {
      byUrl++;
      withoutViewer += batch.viewer(batch.size() - 1) == EventBatch.NO_VIEWER ? 1 : 0;
    }
  }

  /** The format of most of the rows. */
  public String format() {
    return formats.entrySet().stream()
        .max(Comparator.comparingLong(format -> format.getValue().rows))
        .map(Map.Entry::getKey)
        .orElse("");
  }

  public long rows() {
    return rows;
  }

  public long accepted() {
    return accepted;
  }

  public long rejected() {
    return rejected;
  }

  /** The commonest first. */
  public List<Ignored> ignored() {
    return ignored.entrySet().stream()
        .map(each -> new Ignored(each.getKey(), each.getValue().rows, each.getValue().example))
        .sorted(Comparator.comparingLong(Ignored::rows).reversed())
        .toList();
  }

  /** What the rows leave in doubt, whatever the patterns. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (accepted == 0) {
      warnings.add("No row is a request for a video. See what was ignored, and why.");
    }
    if (2 * withoutViewer > byUrl) {
      warnings.add(
          "The log names no viewer, so nothing in it shows which requests belong together. The"
              + " default rules were not checked, and only manifests and requests from byte 0 count"
              + " as views. Log the client's address and User-Agent.");
    }
    if (byCmcd > 0 && byUrl > 0) {
      warnings.add(
          "%s of the requests name their title by CMCD cid, and the rest by their URL. If some"
                  .formatted(Figures.percent((double) byCmcd / (double) (byCmcd + byUrl)))
              + " players send it and some do not, a title has two ids: then use --no-cmcd, and"
              + " marquee.logs.cmcd=false.");
    }
    return warnings;
  }

  private void addIgnored(String reason, LoggedRequest request) {
    if (ignored.size() < MAX_REASONS || ignored.containsKey(reason)) {
      Count count = ignored.computeIfAbsent(reason, key -> new Count());
      if (count.rows++ == 0 && request.hasUrl()) {
        count.example = UrlMasking.of(request.url().path(), "");
      }
    }
  }
}
