package io.marquee.simulate.cache;

import io.marquee.simulate.replay.ScoreHeap;
import io.marquee.simulate.replay.Scores;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Holds the videos with the best scores. A miss is admitted only if it outranks all that it would
 * evict; it wins a tie, being the more recent request.
 *
 * <p>The heap has each video's score as of its last request, which is exact unless scores drift.
 * For those that do, a victim is scored afresh before it goes, and the whole cache at an amortised
 * cost of {@link #SCORES_PER_REQUEST} a request.
 */
final class ScoredCache implements Cache {
  private static final int SCORES_PER_REQUEST = 4;
  private static final int VICTIM_CHECKS = 4;

  /** With sizes, one miss could otherwise take the whole heap apart only to be refused. */
  private static final int MAX_VICTIMS = 4_096;

  private final CacheSpace space;
  private final Trace trace;
  private final Scores scores;
  private final int edge;
  private final ScoreHeap held;

  /** Videos taken out for the miss in hand, each followed by its stamp. */
  private final IntArrayList victims = new IntArrayList();

  private long epoch;
  private long requestsSinceRescoring;

  ScoredCache(CacheSpace space, Trace trace, Scores scores, int edge) {
    this.space = space;
    this.trace = trace;
    this.scores = scores;
    this.edge = edge;
    this.held = new ScoreHeap(space.keyCount());
  }

  @Override
  public boolean request(int key, int row) {
    long now = trace.time(row);
    double score = scores.of(edge, key, now);
    requestsSinceRescoring++;
    boolean hit = held.contains(key);
    if (!hit) {
      if (!space.canEverHold(key) || !(space.hasRoomFor(key) || makeRoom(key, score, now))) {
        return false;
      }
      space.store(key);
    }
    held.put(key, score, row);
    return hit;
  }

  private boolean makeRoom(int key, double score, long now) {
    rescoreIfDue(now);
    long lacking = space.weight(key) - space.free();
    victims.clear();
    while (lacking > 0 && victims.size() < 2 * MAX_VICTIMS && lowestScore(now) <= score) {
      victims.add(held.lowest());
      victims.add(held.lowestStamp());
      lacking -= space.weight(held.removeLowest());
    }
    for (int i = 0; i < victims.size(); i += 2) {
      int victim = victims.getInt(i);
      if (lacking > 0) {
        held.put(victim, scores.of(edge, victim, now), victims.getInt(i + 1));
      } else {
        space.evict(victim);
      }
    }
    return lacking <= 0;
  }

  private void rescoreIfDue(long now) {
    boolean drifted = scores.drifts() && requestsSinceRescoring * SCORES_PER_REQUEST >= held.size();
    if (drifted || scores.epoch(now) != epoch) {
      held.rescore(key -> scores.of(edge, key, now));
      epoch = scores.epoch(now);
      requestsSinceRescoring = 0;
    }
  }

  private double lowestScore(long now) {
    for (int check = 0; check < VICTIM_CHECKS && scores.drifts(); check++) {
      int lowest = held.lowest();
      held.put(lowest, scores.of(edge, lowest, now), held.lowestStamp());
      if (held.lowest() == lowest) {
        break;
      }
    }
    return held.lowestScore();
  }
}
