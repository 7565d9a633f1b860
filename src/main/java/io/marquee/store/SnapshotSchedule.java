package io.marquee.store;

import java.time.Duration;
import java.util.function.LongConsumer;

/** Decides when an intake's state is due for a snapshot, alone or in a cluster. Not thread-safe. */
public final class SnapshotSchedule {
  /** Snapshots take at most about a tenth as much processor time as the work that they save. */
  private static final int WORK_PER_SNAPSHOT_WORK = 10;

  private final Intake intake;
  private final long longestReplayNanos;
  private long workSavedNanos;
  private long snapshotNanos;

  /** One is due once the changes since the last would take {@code longestReplay} to replay. */
  public SnapshotSchedule(Intake intake, Duration longestReplay) {
    this.intake = intake;
    this.longestReplayNanos = longestReplay.toNanos();
  }

  public boolean isDue() {
    return intake.workNanos() - workSavedNanos
        > Math.max(longestReplayNanos, WORK_PER_SNAPSHOT_WORK * snapshotNanos);
  }

  /** To be called as the state is captured. The result is told how long the writing took. */
  public LongConsumer begin() {
    long work = intake.workNanos();
    return nanos -> {
      workSavedNanos = work;
      snapshotNanos = nanos;
    };
  }
}
