package io.marquee.web.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.EventReader.Outcome;
import io.marquee.ingest.Tally;
import io.marquee.ingest.Views;
import io.marquee.web.upload.BodyBudget;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a body's rows would become. The counts cover every row, and the list the first 1,000. */
record DryRun(
    @Schema(example = "1") long accepted,
    @Schema(example = "0") long ignored,
    @Schema(example = "0") long rejected,
    List<Line> rows) {
  private static final int MAX_ROWS = 1000;

  /** What an explained row may hold, with its text in the answer. */
  private static final long BYTES_PER_ROW = 4096;

  @JsonInclude(JsonInclude.Include.NON_NULL)
  @Schema(name = "DryRunRow")
  record Line(
      @Schema(example = "1") long line,
      @Schema(example = "combined") String format,
      @Schema(example = "accepted") String outcome,
      @Schema(example = "the folder above the renditions") String reason,
      @Schema(example = "/vod/sintel") @Nullable String video,
      @Schema(example = "edge-1") @Nullable String node,
      @Nullable Instant time,
      @Schema(description = "0 if the request is part of a view already counted", example = "1")
          @Nullable Long views,
      @Nullable Long size,
      @Schema(example = "812345") @Nullable Long bytes,
      @Schema(example = "hit") @Nullable String cache) {}

  private record Read(long line, String format, Outcome outcome, String reason, int row) {}

  /** Views are folded within this body alone. */
  static DryRun of(EventReader reader, Duration viewIdle, BodyBudget.Lease lease)
      throws IOException {
    EventBatch batch = new EventBatch();
    List<Read> reads = new ArrayList<>();
    while (reads.size() < MAX_ROWS && reader.next(batch)) {
      lease.reserve(BYTES_PER_ROW);
      reads.add(
          new Read(
              reader.line(), reader.format(), reader.outcome(), reader.reason(), batch.size() - 1));
    }
    for (EventBatch rest = new EventBatch(); reader.read(rest, 64); ) {
      rest.clear();
    }
    new Views(viewIdle, MAX_ROWS).fold(batch);
    Tally tally = reader.tally();
    List<Line> rows = reads.stream().map(read -> explain(read, batch)).toList();
    return new DryRun(tally.accepted(), tally.ignored(), tally.rejected(), rows);
  }

  private static Line explain(Read read, EventBatch batch) {
    String outcome = lower(read.outcome());
    if (read.outcome() != Outcome.ACCEPTED) {
      return new Line(
          read.line(),
          read.format(),
          outcome,
          read.reason(),
          null,
          null,
          null,
          null,
          null,
          null,
          null);
    }
    Event event = batch.event(read.row());
    return new Line(
        read.line(),
        read.format(),
        outcome,
        read.reason() + (event.count() == 0 ? "; this request starts no new view" : ""),
        event.video(),
        event.node(),
        Micros.toInstant(event.time()),
        event.count(),
        event.size() == Event.UNKNOWN ? null : event.size(),
        event.bytes() == Event.UNKNOWN ? null : event.bytes(),
        event.cache() == CacheStatus.UNKNOWN ? null : lower(event.cache()));
  }

  private static String lower(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
