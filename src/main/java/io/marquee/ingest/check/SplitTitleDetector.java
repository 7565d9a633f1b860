package io.marquee.ingest.check;

import io.marquee.event.ServedObject.Kind;
import java.util.Optional;

/**
 * Looks for {@link Symptom#MANY_IDS_A_SITTING}. A viewer of short clips passes through many ids
 * too, but there each id has its own manifest, or the sitting has no manifest or segment at all.
 */
final class SplitTitleDetector {
  private static final int JUDGED = 200;
  private static final int LEAST_SCATTERED = 40;
  private static final double LEAST_SHARE = 0.4;

  /** A sitting is scattered once this many of its ids have come with no manifest... */
  private static final int STRAY_IDS = 4;

  /** ...unless some id has had this many media objects by then. */
  private static final int OBJECTS_OF_A_TITLE = 3;

  private static final int MOST_IDS = 8;
  private static final long SOUND = 0;
  private static final long SCATTERED = 1;

  /** The ids of one sitting, from a manifest or segment until it can be judged. */
  static final class Trail {
    private final long[] ids = new long[MOST_IDS];
    private final int[] objectCounts = new int[MOST_IDS];

    /** The keys of each id's last two media objects, one in each half. */
    private final long[] lastObjects = new long[MOST_IDS];

    private boolean begun;
    private boolean judged;
    private long number;
    private int size;
    private int strays;

    void reset() {
      begun = false;
      judged = false;
    }

    /** Whether the sitting has had a manifest or a segment. */
    boolean isSegmented() {
      return begun;
    }

    boolean isJudged() {
      return judged;
    }
  }

  private final RingBuffer verdicts = new RingBuffer(JUDGED);

  void addRequest(Trail trail, long id, Kind kind, int object) {
    if (trail.judged ? kind == Kind.MANIFEST : !trail.begun && !kind.mayBeProgressive()) {
      trail.begun = true;
      trail.judged = false;
      trail.size = 0;
      trail.strays = 0;
      trail.number = verdicts.add(SOUND);
    }
    if (!trail.begun || trail.judged) {
      return;
    }
    int place = placeOf(trail, id, kind);
    long last = trail.lastObjects[place];
    if (kind.isMedia() && object != (int) last && object != (int) (last >> Integer.SIZE)) {
      trail.lastObjects[place] = last << Integer.SIZE | object;
      trail.objectCounts[place]++;
    }
    if (trail.strays == STRAY_IDS) {
      verdicts.set(trail.number, SCATTERED);
    }
    trail.judged =
        trail.strays == STRAY_IDS
            || trail.objectCounts[place] == OBJECTS_OF_A_TITLE
            || trail.size == MOST_IDS;
  }

  Optional<MappingWarning> warning() {
    int scattered = verdicts.count(SCATTERED);
    return scattered < Math.max(LEAST_SCATTERED, LEAST_SHARE * verdicts.size())
        ? Optional.empty()
        : Optional.of(
            Symptom.MANY_IDS_A_SITTING.warning(
                "%d of %d recent sittings went through %d or more ids with no manifest of their own",
                scattered, verdicts.size(), STRAY_IDS));
  }

  private static int placeOf(Trail trail, long id, Kind kind) {
    for (int place = 0; place < trail.size; place++) {
      if (trail.ids[place] == id) {
        return place;
      }
    }
    trail.ids[trail.size] = id;
    trail.objectCounts[trail.size] = 0;
    trail.lastObjects[trail.size] = -1;
    trail.strays += kind.isMedia() ? 1 : 0;
    return trail.size++;
  }
}
