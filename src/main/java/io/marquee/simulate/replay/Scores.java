package io.marquee.simulate.replay;

/** A running opinion of how popular each video is at each edge. Higher is more popular. */
public interface Scores {
  /** Takes the next row of the trace. */
  void observe(int row);

  /** The score of an edge's key, at a time no earlier than the last row observed. */
  double of(int edge, int key, long at);

  /** Up to {@code count} videos, best first. */
  int[] top(int edge, int count, long at);

  /** Scores from different epochs cannot be compared. */
  long epoch(long at);

  /** Whether, within an epoch, a score can change other than on a request for its video. */
  boolean drifts();
}
