package io.marquee.store;

import io.marquee.codec.CapturedState;
import io.marquee.input.UnavailableException;
import io.marquee.store.disk.DataFolder;
import io.marquee.store.disk.Draft;
import io.marquee.store.disk.Journal;
import io.marquee.store.disk.SavedPlans;
import io.marquee.store.disk.Segments;
import io.marquee.store.disk.Segments.Segment;
import io.marquee.store.disk.Snapshots;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/**
 * Keeps an intake's state on disk: restores it, journals each change before it is applied, and
 * takes snapshots so that a restart is short and old journal files can go.
 */
public final class Storage implements Closeable {
  private static final long LARGEST_SEGMENT = 64 << 20;

  /** The journal is dropped a file at a time, so a file is a small part of what is kept. */
  private static final int SEGMENTS_KEPT = 16;

  private final Intake intake;
  private final Durability durability;
  private final DataFolder folder;
  private final Journal journal;
  private final Snapshots snapshots;
  private final SnapshotSchedule schedule;
  private final AtomicLong failedWrites = new AtomicLong();
  private long snapshot;
  private boolean retuned;
  private boolean closed;
  private long appliedAtSnapshot;
  private volatile long pauseNanos;
  private volatile long snapshotsTaken;
  private volatile long journalBytes;
  private Instant segmentStarted = Instant.MAX;

  /**
   * Restores the state into an empty intake, and journals its changes from then on.
   *
   * @throws io.marquee.input.BadInputException if the folder is in use, damaged or too new
   */
  public Storage(Intake intake, Durability durability) throws IOException {
    this.intake = intake;
    this.durability = durability;
    this.schedule = new SnapshotSchedule(intake, durability.longestReplay());
    this.folder = new DataFolder(durability.folder());
    this.snapshots = new Snapshots(folder.path());
    try {
      // Read only to be checked, while no file has yet been changed.
      plans().list();
      Recovery recovery = Recovery.of(folder.path(), intake);
      this.snapshot = recovery.snapshot();
      this.retuned = recovery.retuned();
      this.journal = new Journal(folder.path(), recovery.end(), durability.syncEach());
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw e;
    }
    intake.journalTo(this::append);
  }

  public Path folder() {
    return folder.path();
  }

  public SavedPlans plans() {
    return new SavedPlans(folder.path());
  }

  /** Syncs the journal. To be called about once a second; a slow snapshot must not delay it. */
  public void sync() throws IOException {
    journal.sync();
  }

  /** Takes a snapshot if one is due, and drops journal files past their time or size. */
  public synchronized void tidy(Instant now) throws IOException {
    if (closed) {
      return;
    }
    // First, since on a full disk this is what makes room for the rest.
    dropOldSegments(now);
    endOldSegment(now);
    boolean heldBack = dropOldSegments(now);
    if (heldBack || retuned || schedule.isDue()) {
      snapshot();
      dropOldSegments(now);
    }
  }

  /** Changes wait only while the state is captured, and the journal starts its next file. */
  public synchronized void snapshot() throws IOException {
    try (Draft draft = snapshots.draft()) {
      // So that ending the file has little left to sync.
      journal.sync();
      long start;
      long next;
      long applied;
      LongConsumer done;
      CapturedState captured;
      synchronized (intake) {
        start = System.nanoTime();
        next = journal.startSegment();
        applied = intake.applyingNanos();
        done = schedule.begin();
        captured = intake.save();
        pauseNanos = System.nanoTime() - start;
      }
      try (captured) {
        Recovery.writeSettings(draft.out(), intake.state());
        captured.write(draft.out());
      }
      long writingNanos = System.nanoTime() - start;
      snapshots.publish(draft, next);
      done.accept(writingNanos);
      snapshot = next;
      appliedAtSnapshot = applied;
      retuned = false;
      snapshotsTaken = snapshotsTaken + 1;
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Changes refused because the journal could not be written. */
  public long failedWrites() {
    return failedWrites.get();
  }

  public long snapshotsTaken() {
    return snapshotsTaken;
  }

  /** How long the last snapshot held up ingest. */
  public Duration snapshotPause() {
    return Duration.ofNanos(pauseNanos);
  }

  /** As of the last tidying. */
  public long journalBytes() {
    return journalBytes;
  }

  /** Refuses further changes, and takes a last snapshot so that the next start replays nothing. */
  @Override
  public synchronized void close() throws IOException {
    closed = true;
    intake.journalTo(
        changes -> {
          throw new UnavailableException("the service is shutting down");
        });
    try (folder;
        journal) {
      if (!intake.isBroken() && (retuned || intake.applyingNanos() > appliedAtSnapshot)) {
        snapshot();
      }
    }
  }

  private void append(List<? extends Change> changes) {
    try {
      if (journal.segmentBytes()
          > Math.min(LARGEST_SEGMENT, durability.keepBytes() / SEGMENTS_KEPT)) {
        journal.startSegment();
      }
      journal.appendAll(changes, JournalFormat::write);
    } catch (IOException e) {
      failedWrites.addAndGet(changes.size());
      throw new UnavailableException("the journal cannot be written (" + e.getMessage() + ")");
    }
  }

  /** Returns whether one that is due to go has to stay, as no snapshot covers it. */
  private synchronized boolean dropOldSegments(Instant now) throws IOException {
    List<Segment> segments = Segments.in(folder.path());
    journalBytes = segments.stream().mapToLong(Segment::bytes).sum();
    for (Segment oldest : segments.subList(0, Math.max(0, segments.size() - 1))) {
      if (journalBytes <= durability.keepBytes()
          && oldest.written().plus(durability.keep()).isAfter(now)) {
        break;
      }
      if (oldest.number() >= snapshot) {
        return true;
      }
      Files.delete(oldest.file());
      journalBytes = journalBytes - oldest.bytes();
    }
    return false;
  }

  /** In light traffic a file never fills, and its oldest events would be kept for ever. */
  private void endOldSegment(Instant now) throws IOException {
    if (journal.segmentBytes() == 0 || segmentStarted.equals(Instant.MAX)) {
      segmentStarted = now;
    } else if (now.isAfter(segmentStarted.plus(durability.keep().dividedBy(SEGMENTS_KEPT)))) {
      synchronized (intake) {
        journal.startSegment();
      }
      segmentStarted = now;
    }
  }
}
