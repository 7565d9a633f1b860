package io.marquee.ingest.check;

import io.marquee.event.Alias;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.event.ServedObject;
import io.marquee.event.ServedObject.Kind;
import io.marquee.ingest.Tally;
import io.marquee.ingest.text.Bytes;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Judges a mapping by the latest requests, in under 2 MB. Not thread-safe.
 *
 * <pre>{@code
 * for (boolean more = true; more; batch.clear()) {
 *   more = reader.read(batch, 16_384);
 *   check.observe(batch, reader.tally().takeUnrecognised());
 * }
 * List<MappingWarning> warnings = check.warnings();
 * }</pre>
 *
 * <p>It follows a fixed number of sittings at a time, so on a busy site it sees a sample of the
 * viewers. Events with neither a viewer nor a URL say nothing of a mapping, and are passed over.
 *
 * <p>A <i>sitting</i> is one viewer's requests with no long gap; a session is what CMCD names. Each
 * symptom has a detector, whose thresholds were set by hand, with the layouts in the tests in view.
 */
public final class MappingCheck {
  private static final int SITTINGS = 1 << 12;
  private static final long SITTING_GAP_MICROS = 10 * Micros.MINUTE;

  /** A manifest or file that a viewer fetches after such a pause starts a playback. */
  private static final long PLAYBACK_GAP_MICROS = 30 * Micros.SECOND;

  /** Evidence lapses once events have gone on for this long without adding any. */
  private static final long LAPSE_MICROS = 6 * Micros.HOUR;

  private static final class Sitting {
    final SplitTitleDetector.Trail trail = new SplitTitleDetector.Trail();
    long viewer;
    long lastMicros;
    long entryId;
    long entryKey;
  }

  private final Sitting[] sittings = new Sitting[SITTINGS];
  private final TokenInIdDetector lone = new TokenInIdDetector();
  private final SplitTitleDetector scattered = new SplitTitleDetector();
  private final MergedTitleDetector merged = new MergedTitleDetector();
  private final IgnoredVideoDetector ignored = new IgnoredVideoDetector();
  private long nowMicros;
  private long lastPlaybackMicros;
  private long lastSegmentedMicros;
  private long unnamedViewers;

  public MappingCheck() {
    Arrays.setAll(sittings, slot -> new Sitting());
  }

  /** Takes a batch that is not yet folded, and its reader's {@link Tally#takeUnrecognised}. */
  public void observe(EventBatch batch, long unrecognisedRows) {
    ignored.add(batch.size(), unrecognisedRows);
    nowMicros = batch.isEmpty() ? nowMicros : batch.time(batch.size() - 1);
    if (!batch.hasViewers() && batch.details().isEmpty()) {
      return;
    }
    for (int row = 0; row < batch.size(); row++) {
      // By the client, requests with and without a session id are in one sitting.
      long client = batch.details().viewer(row, Alias.NO_SESSION);
      long viewer = client == EventBatch.NO_VIEWER ? batch.viewer(row) : client;
      long object = batch.details().object(row);
      Kind kind = object == ServedObject.NONE ? Kind.FILE : ServedObject.kind(object);
      if (viewer != EventBatch.NO_VIEWER) {
        follow(batch, row, viewer, kind);
      } else if (kind == Kind.MANIFEST && batch.count(row) > 0) {
        lastPlaybackMicros = batch.time(row);
        lone.addPlayback(Bytes.hashVideo(0, batch, row), ++unnamedViewers);
      }
    }
  }

  /** What the latest requests show, in the order of {@link Symptom}. */
  public List<MappingWarning> warnings() {
    List<MappingWarning> warnings = new ArrayList<>();
    lone.warning().filter(found -> isRecent(lastPlaybackMicros)).ifPresent(warnings::add);
    scattered.warning().filter(found -> isRecent(lastSegmentedMicros)).ifPresent(warnings::add);
    merged.warning().filter(found -> isRecent(lastPlaybackMicros)).ifPresent(warnings::add);
    ignored.warning().ifPresent(warnings::add);
    return warnings;
  }

  private void follow(EventBatch batch, int row, long viewer, Kind kind) {
    Sitting sitting = sittings[(int) HashCommon.mix(viewer) & (SITTINGS - 1)];
    long pauseMicros = Math.abs(batch.time(row) - sitting.lastMicros);
    boolean entry = kind == Kind.MANIFEST || kind == Kind.FILE;
    boolean paused = pauseMicros > PLAYBACK_GAP_MICROS;
    boolean other = sitting.viewer != viewer;
    boolean begins =
        sitting.viewer == EventBatch.NO_VIEWER
            || pauseMicros > SITTING_GAP_MICROS
            || (other && entry && paused);
    if (other && !begins) {
      return;
    }
    sitting.viewer = viewer;
    sitting.lastMicros = batch.time(row);
    if (begins) {
      sitting.trail.reset();
    } else if (!entry && sitting.trail.isJudged()) {
      return;
    }
    long id = Bytes.hashVideo(0, batch, row);
    if (entry) {
      addEntry(sitting, id, batch, row, begins || paused);
    } else if (begins) {
      lastPlaybackMicros = batch.time(row);
      lone.addPlayback(id, viewer);
    }
    scattered.addRequest(sitting.trail, id, kind, ServedObject.key(batch.details().object(row)));
    lastSegmentedMicros = sitting.trail.isSegmented() ? batch.time(row) : lastSegmentedMicros;
  }

  /** Takes a request for a manifest or a file, which may start a playback or be part of one. */
  private void addEntry(Sitting sitting, long id, EventBatch batch, int row, boolean afterPause) {
    long object = batch.details().object(row);
    boolean manifest = object != ServedObject.NONE && ServedObject.kind(object) == Kind.MANIFEST;
    // A path that is its own id may still serve many files, by its query. Their sizes differ.
    long key =
        object == ServedObject.NONE ? Math.max(0, batch.videoSize(row)) : ServedObject.key(object);
    if (afterPause || (id != sitting.entryId && (manifest || !sitting.trail.isSegmented()))) {
      lastPlaybackMicros = batch.time(row);
      lone.addPlayback(id, sitting.viewer);
      merged.addPlayback(id, key, manifest);
    } else if (key != sitting.entryKey) {
      merged.addPart(id, key, manifest);
    }
    sitting.entryId = id;
    sitting.entryKey = key;
  }

  private boolean isRecent(long micros) {
    return Math.abs(nowMicros - micros) <= LAPSE_MICROS;
  }
}
