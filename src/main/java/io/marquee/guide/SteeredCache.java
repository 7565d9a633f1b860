package io.marquee.guide;

import io.marquee.guide.EdgeControl.Touch;
import java.util.function.IntFunction;

/**
 * A picture of one LRU cache, and the choice of which objects to touch as they near eviction.
 *
 * <p>Every touch shortens the stay of the objects that are not touched, so more touches come closer
 * to evicting the least valuable. The threshold for a touch therefore moves until the budget is
 * nearly spent, and the share of the cache that is protected follows from that.
 *
 * <p>The threshold is a running estimate of a quantile of the scores, so nothing is sorted, and an
 * object costs one score each time it nears the old end. Three control requests a miss is a budget
 * for the edge's load. The other constants were chosen by trial, with the project's public traces
 * in view.
 */
final class SteeredCache {
  /** Gives the log odds that an object will be requested soon. */
  interface ReuseScore {
    double score(LruModel picture, int slot);
  }

  private static final int MAX_CONTROLS_A_MISS = 3;

  /** A little under the budget, so that a run of good objects does not find it spent. */
  private static final double TOUCHES_A_MISS = 2.8;

  /** Under a rate limit fewer are aimed at, until about one in twenty is refused. */
  private static final double AIM_AFTER_A_REFUSAL = 0.98;

  private static final double AIM_AFTER_A_TOUCH = 1.001;
  private static final double LEAST_AIM = 0.1;

  /** A miss that a gate passes by evicts nothing, so its touches go to the evictions there are. */
  private static final double STORED_SHARE_STEP = 0.005;

  /** With nine tenths of the cache protected, more touches would gain nothing. */
  private static final double LEAST_STORED_SHARE = 1.0 / 3;

  /** The threshold can move by a factor of e in the odds within 50 evictions. */
  private static final double THRESHOLD_STEP = 0.02;

  /** The margin follows a burst of misses at once, and relaxes slowly. */
  private static final double MARGIN_RISE = 0.3;

  private static final double MARGIN_FALL = 0.02;
  private static final double MARGIN_SAFETY = 1.5;
  private static final double MAX_MARGIN_SHARE = 0.25;

  final LruModel picture;
  private double threshold = Double.NaN;
  private double touchesAMiss = TOUCHES_A_MISS;
  private double storedShare = 1;
  private long credit;
  private double storedSinceStep;

  /** How much is likely to be stored before the next step. */
  private double margin;

  SteeredCache(long capacity, int maxObjects) {
    picture = new LruModel(capacity, maxObjects);
  }

  /** Takes what the cache did with a request, which outranks what the picture expected. */
  void observe(EdgeRequest request, boolean hit, boolean stored, double now) {
    int slot = picture.find(request.object());
    if (slot != ObjectTable.ABSENT && !hit) {
      picture.remove(slot);
    }
    if (!picture.serve(request, hit || stored, now) && picture.holds(request.object())) {
      storedSinceStep += (double) request.size();
    }
    if (!hit) {
      storedShare += STORED_SHARE_STEP * ((stored ? 1 : 0) - storedShare);
      storedShare = Math.max(LEAST_STORED_SHARE, storedShare);
      credit = Math.min(credit + MAX_CONTROLS_A_MISS, MAX_CONTROLS_A_MISS * (picture.count() + 1L));
    }
  }

  /**
   * Starts from another's threshold, as its own would take many poor choices to find the same
   * place.
   */
  void adoptThreshold(SteeredCache shadow) {
    threshold = shadow.threshold;
  }

  /** Counts control requests other than touches against the same budget. */
  void spend(int controls) {
    credit -= controls;
  }

  /** Judges the objects that could be evicted before the next step, and touches the best slots. */
  void step(ReuseScore scores, IntFunction<Touch> toucher) {
    if (storedSinceStep > 0) {
      margin += (storedSinceStep > margin ? MARGIN_RISE : MARGIN_FALL) * (storedSinceStep - margin);
      storedSinceStep = 0;
    }
    double ahead = Math.min(MARGIN_SAFETY * margin, MAX_MARGIN_SHARE * (double) picture.capacity());
    for (int left = picture.count(); left > 0 && (double) picture.headroom() < ahead; left--) {
      int slot = picture.oldestUnjudged();
      if (slot == ObjectTable.ABSENT) {
        return;
      }
      double score = scores.score(picture, slot);
      threshold = Double.isNaN(threshold) ? score : threshold;
      boolean keeps = score > threshold;
      threshold += keeps ? THRESHOLD_STEP * storedShare / touchesAMiss : -THRESHOLD_STEP;
      if (keeps && credit > 0) {
        follow(slot, toucher.apply(slot));
      } else {
        picture.letGo();
      }
    }
  }

  private void follow(int slot, Touch touch) {
    boolean sent = touch != Touch.NOT_SENT;
    credit -= sent ? 1 : 0;
    double aim = touchesAMiss * (sent ? AIM_AFTER_A_TOUCH : AIM_AFTER_A_REFUSAL);
    touchesAMiss = Math.max(LEAST_AIM, Math.min(TOUCHES_A_MISS, aim));
    switch (touch) {
      case HELD -> picture.touch(slot);
      case ABSENT, EXPIRED -> picture.remove(slot);
      case NOT_SENT -> picture.letGo();
    }
  }
}
