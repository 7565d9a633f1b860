package io.marquee.agent;

import io.marquee.agent.log.LogFollower;
import io.marquee.event.Micros;
import io.marquee.guide.EdgeControl;
import io.marquee.guide.EdgeGuide;
import io.marquee.guide.GuideStatus;
import io.marquee.ingest.Ingest;
import io.marquee.input.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Reads the log into a guide as it is written, and lets the guide act. It keeps no checkpoint: it
 * starts one rotation back, and so rebuilds its picture of the cache.
 */
final class SteeringLoop implements Closeable {
  /**
   * How it stands, for other threads.
   *
   * @param overdue how long the log has gone on since its guidance ran out
   */
  record Snapshot(
      GuideStatus guide,
      String reason,
      long touches,
      long absentTouches,
      long requests,
      Duration overdue) {}

  private static final int BATCH_BYTES = 1 << 20;
  private static final Duration IDLE = Duration.ofMillis(20);

  /** With no new line to move the service's clock, its answer seldom changes. */
  private static final Duration IDLE_ASKING = Duration.ofSeconds(30);

  /** A touch that is decided later than this may find its object gone. */
  private static final Duration BEHIND = Duration.ofSeconds(2);

  private static final Duration LONG_BEHIND = Duration.ofMinutes(1);

  private final AgentOptions options;
  private final EdgeGuide guide;
  private final @Nullable LiveEdge edge;
  private final GuidancePoller service;
  private final ActiveWarnings warnings;
  private final Clock wallClock;
  private final LogFollower log;
  private @Nullable LoggedObjectReader reader;
  private @Nullable LoggedObject latest;
  private long requests;
  private long logMicros;
  private long logMovedNanos = System.nanoTime();
  private long caughtUpNanos = System.nanoTime() - BEHIND.toNanos();
  private long askedNanos = System.nanoTime();
  private volatile Snapshot snapshot;

  SteeringLoop(
      AgentOptions options,
      EdgeGuide guide,
      @Nullable LiveEdge edge,
      GuidancePoller service,
      ActiveWarnings warnings,
      Clock wallClock)
      throws IOException {
    this.options = options;
    this.guide = guide;
    this.edge = edge;
    this.service = service;
    this.warnings = warnings;
    this.wallClock = wallClock;
    this.log =
        new LogFollower(
            options.log(), LogFollower.startOf(options.log(), 1), AgentOptions.ROTATION_SETTLES);
    this.snapshot = takeSnapshot(false);
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** Reads what is new and acts on it, and says how long to wait. */
  Duration steer() {
    Ingest ingest = service.ingest();
    if (ingest == null) {
      return IDLE;
    }
    boolean more = read(ingest);
    caughtUpNanos = more ? caughtUpNanos : System.nanoTime();
    if (!isBehind()) {
      act();
    }
    warnings.set(
        ActiveWarnings.Condition.BEHIND,
        since(caughtUpNanos).compareTo(LONG_BEHIND) > 0,
        () -> "the agent is behind the log, and leaves the edge alone until it has caught up");
    snapshot = takeSnapshot(isBehind());
    StatusText.warnOf(snapshot.guide(), options, warnings);
    return more ? Duration.ZERO : IDLE;
  }

  @Override
  public void close() throws IOException {
    try (log) {
      if (edge != null) {
        edge.close();
      }
    }
  }

  private boolean isBehind() {
    return since(caughtUpNanos).compareTo(BEHIND) >= 0;
  }

  /** Returns whether there is more to read. */
  private boolean read(Ingest ingest) {
    // The poller makes another Ingest only for another mapping.
    if (reader == null || reader.ingest() != ingest) {
      reader = new LoggedObjectReader(ingest, options.node(), wallClock);
    }
    try {
      LogFollower.Lines lines = log.next(BATCH_BYTES);
      if (lines != null) {
        boolean isFresh = !lines.more() || !isBehind();
        reader.read(lines.text(), logged -> observe(logged, isFresh), guide::observeView);
      }
      warnings.clear(ActiveWarnings.Condition.LOG);
      return lines != null && lines.more();
    } catch (IOException | BadInputException e) {
      warnings.raise(
          ActiveWarnings.Condition.LOG, "the log cannot be read: " + ActiveWarnings.causeOf(e));
      return false;
    }
  }

  private void observe(LoggedObject logged, boolean isFresh) {
    requests++;
    latest = logged;
    if (logged.request().timeMicros() > logMicros) {
      logMicros = logged.request().timeMicros();
      logMovedNanos = System.nanoTime();
    }
    if (edge == null) {
      guide.observe(logged.request(), logged.verdict());
    } else {
      edge.observe(logged, isFresh);
    }
  }

  private void act() {
    // The log's time rules, so that a replay behaves as live traffic; but guidance also goes stale
    // while the log is silent.
    long nowMicros = logMicros + Micros.of(since(logMovedNanos));
    followGuidance(nowMicros);
    if (edge == null) {
      guide.step(nowMicros, EdgeControl.NONE);
      return;
    }
    if (latest != null) {
      edge.checkFormat(latest);
    }
    edge.step(nowMicros, wallClock.millis());
  }

  private void followGuidance(long nowMicros) {
    boolean asking = service.isAsking();
    GuidanceAnswer fresh = service.take();
    if (fresh != null) {
      guide.follow(fresh.guidance());
      if (edge != null) {
        edge.name(fresh.videos());
      }
    }
    Duration between = guide.wantsGuidance(logMicros) ? options.shipEvery() : IDLE_ASKING;
    if (!asking && guide.wantsGuidance(nowMicros) && since(askedNanos).compareTo(between) >= 0) {
      service.ask(guide.titlesWanted());
      askedNanos = System.nanoTime();
    }
  }

  private Snapshot takeSnapshot(boolean behind) {
    GuideStatus status = guide.status();
    TouchSender toucher = edge == null ? null : edge.toucher();
    boolean unproven = toucher != null && !toucher.areKeysProven();
    return new Snapshot(
        status,
        StatusText.reason(status, behind, unproven, options.observes()),
        toucher == null ? 0 : toucher.touches(),
        toucher == null ? 0 : toucher.absentTouches(),
        requests,
        Micros.toDuration(guide.guidanceOverdueMicros(logMicros)));
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}
